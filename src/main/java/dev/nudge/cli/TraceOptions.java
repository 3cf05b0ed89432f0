package dev.nudge.cli;

import dev.nudge.InputException;
import dev.nudge.Scenario;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.text.Numbers;
import dev.nudge.tools.trace.Trace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code --trace}. */
final class TraceOptions {
    @Option(names = "--trace", paramLabel = "FILE", description = "Write PE timelines and messages for Perfetto.")
    @Nullable
    Path file;

    @Option(names = "--trace-from", paramLabel = "T", description = "Trace from this time, in the model's unit.")
    @Nullable
    String from;

    @Option(names = "--trace-to", paramLabel = "T", description = "Trace up to this time.")
    @Nullable
    String to;

    @Option(names = "--trace-pe", paramLabel = "NAME", description = "Trace this PE or group only. May be repeated.")
    List<String> pes = new ArrayList<>();

    void write(Scenario scenario, Settings settings, Terminal terminal) {
        if (file == null) {
            if (from != null || to != null || !pes.isEmpty()) {
                throw new InputException("--trace-from, --trace-to and --trace-pe need --trace FILE");
            }
            return;
        }
        Trace.Filter filter = new Trace.Filter(
                from == null ? 0 : Numbers.decimal("--trace-from", from).doubleValue(),
                to == null
                        ? Double.POSITIVE_INFINITY
                        : Numbers.decimal("--trace-to", to).doubleValue(),
                pes);
        if (filter.from() >= filter.to()) {
            throw new InputException("--trace-to must be later than --trace-from");
        }
        Trace.write(scenario, settings, filter, file).forEach(warning -> terminal.warn(file + " " + warning));
    }
}
