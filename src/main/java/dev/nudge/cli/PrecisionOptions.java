package dev.nudge.cli;

import dev.nudge.InputException;
import dev.nudge.sweep.Grid;
import dev.nudge.sweep.Precision;
import dev.nudge.text.Numbers;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that replicate a sweep until an interval is narrow enough. */
final class PrecisionOptions {
    private static final int USUAL_CAP = 1000;

    @Option(
            names = "--precision",
            paramLabel = "P%",
            description = "Replicate each point until half its 95%% interval is within this share of the mean.")
    @Nullable
    String precision;

    @Option(
            names = "--of",
            paramLabel = "OUTPUT",
            description = "The result that --precision applies to: a column of runs.csv.")
    @Nullable
    String of;

    @Option(
            names = "--max-replications",
            paramLabel = "N",
            description = "The most runs at each point under --precision (default " + USUAL_CAP + ").")
    @Nullable
    String cap;

    Grid applyTo(Grid grid) {
        if (precision == null) {
            if (of != null || cap != null) {
                throw new InputException((of != null ? "--of" : "--max-replications") + " needs --precision");
            }
            return grid;
        }
        if (of == null) {
            throw new InputException("--precision needs --of, with the name of a result, as in --of meanEndToEnd");
        }
        String text = precision.strip();
        BigDecimal number = Numbers.decimal("--precision", text.replaceFirst("%$", ""));
        if (!text.endsWith("%") && number.compareTo(BigDecimal.ONE) >= 0) {
            throw new InputException("--precision is a share of the mean; did you mean " + text + "%?");
        }
        int most = cap == null
                ? Math.max(USUAL_CAP, grid.replications())
                : (int) Numbers.whole("--max-replications", cap, 2, Integer.MAX_VALUE);
        return grid.with(
                new Precision(number.movePointLeft(text.endsWith("%") ? 2 : 0).doubleValue(), of.strip(), most));
    }

    /** The arguments that give these options again. */
    List<String> arguments() {
        return precision == null
                ? List.of()
                : Stream.concat(
                                Stream.of("--precision=" + precision, "--of=" + of),
                                Stream.ofNullable(cap).map(most -> "--max-replications=" + most))
                        .toList();
    }
}
