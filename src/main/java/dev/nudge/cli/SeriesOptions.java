package dev.nudge.cli;

import dev.nudge.Scenario;
import dev.nudge.engine.spec.ModelSpec;
import dev.nudge.text.Numbers;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that gives any model time series, with no change to its code. */
final class SeriesOptions {
    @Option(
            names = "--period",
            paramLabel = "T",
            description = "Also measure every metric in each period of this length, in the model's unit.")
    @Nullable
    String period;

    /** The scenario, with all its metrics sampled if that was asked for. */
    Scenario applyTo(Scenario scenario) {
        if (period == null) {
            return scenario;
        }
        BigDecimal units = Numbers.decimal("--period", period);
        return (model, parameters) -> {
            scenario.build(model, parameters);
            ModelSpec spec = (ModelSpec) model;
            BigDecimal inTicks =
                    units.multiply(BigDecimal.valueOf(spec.timeScale().ticksPerUnit()));
            long ticks = Numbers.whole("--period in ticks", inTicks.toString(), 1, Long.MAX_VALUE);
            spec.sampleAllEvery(ticks);
        };
    }

    /** The arguments that give this option again. */
    List<String> arguments() {
        return period == null ? List.of() : List.of("--period=" + period);
    }
}
