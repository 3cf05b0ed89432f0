package dev.nudge.tools.verify;

import dev.nudge.ModelException;
import dev.nudge.Result;
import dev.nudge.engine.spec.PeDirectory;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The first thing that two runs disagree on.
 *
 * @param subject a PE's name, or what differs at the end
 * @param time in ticks
 */
public record Difference(String subject, long time, String reference, String trial) {
    /** The earliest difference in what a PE did, or else the first in how the runs ended. */
    static Optional<Difference> between(Transcript reference, Transcript trial) {
        // A failure stops the other PEs wherever they happen to be.
        boolean stopped = Stream.of(reference, trial)
                .anyMatch(run ->
                        run.failure().filter(ModelException.class::isInstance).isPresent());
        PeDirectory directory = reference.directory();
        Comparator<Step> order = Comparator.comparingLong(Step::time).thenComparing(Step::kind);
        Step earliest = null;
        Difference first = null;
        for (int pe = 0; pe < Math.min(directory.size(), trial.directory().size()); pe++) {
            List<Step> expected = reference.stepsOf(pe);
            List<Step> actual = trial.stepsOf(pe);
            int shared = Math.min(expected.size(), actual.size());
            int at = (int) IntStream.range(0, shared)
                    .takeWhile(i -> expected.get(i).equals(actual.get(i)))
                    .count();
            if (at < shared || (expected.size() != actual.size() && !stopped)) {
                Step step = Stream.of(expected, actual)
                        .filter(steps -> at < steps.size())
                        .map(steps -> steps.get(at))
                        .min(order)
                        .orElseThrow();
                if (earliest == null || order.compare(step, earliest) < 0) {
                    earliest = step;
                    first = new Difference(
                            directory.nameOf(pe),
                            step.time(),
                            describe(expected, at, directory),
                            describe(actual, at, trial.directory()));
                }
            }
        }
        return first != null ? Optional.of(first) : atTheEnd(reference, trial);
    }

    private static Optional<Difference> atTheEnd(Transcript reference, Transcript trial) {
        Map<String, Object> actual = trial.ending();
        long time = reference.result().map(Result::endTime).orElse(0L);
        return reference.ending().entrySet().stream()
                .filter(part -> !part.getValue().equals(actual.get(part.getKey())))
                .findFirst()
                .map(part -> new Difference(
                        part.getKey(),
                        time,
                        Snapshot.of(part.getValue().toString()),
                        Snapshot.of(String.valueOf(actual.get(part.getKey())))));
    }

    private static String describe(List<Step> steps, int at, PeDirectory directory) {
        return at < steps.size() ? steps.get(at).describe(directory) : "it did nothing more";
    }
}
