package dev.nudge.tools.studies;

import dev.nudge.Result;
import dev.nudge.Simulation;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Stream;

/** Times on a noisy machine: the median of a few runs, after one to warm up. */
final class Timing {
    private Timing() {}

    static Result median(Simulation simulation, int runs) {
        simulation.run();
        return Stream.generate(simulation::run)
                .limit(runs)
                .sorted(Comparator.comparingDouble(Result::wallSeconds))
                .toList()
                .get(runs / 2);
    }

    static int cores() {
        return Runtime.getRuntime().availableProcessors();
    }

    static long count(Result result, String counter) {
        return result.counters().getOrDefault(counter, 0L);
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency of the library.
    static String format(String format, Object... values) {
        return String.format(Locale.ROOT, format, values);
    }
}
