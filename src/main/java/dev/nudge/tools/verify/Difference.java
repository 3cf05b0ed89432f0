package dev.nudge.tools.verify;

import dev.nudge.engine.spec.PeDirectory;
import java.util.Comparator;
import java.util.List;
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
    /** The earliest difference in what a PE did, or else the first in how the runs ended, or else a changed payload. */
    static Optional<Difference> between(Transcript reference, Transcript trial) {
        return inSteps(reference, trial)
                .or(() -> reference.outcome().differenceFrom(trial.outcome()))
                .or(reference::changedPayload);
    }

    /** The earliest difference among the steps that the transcripts kept. */
    static Optional<Difference> inSteps(Transcript reference, Transcript trial) {
        boolean stopped = reference.outcome().threw() || trial.outcome().threw();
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
        return Optional.ofNullable(first);
    }

    private static String describe(List<Step> steps, int at, PeDirectory directory) {
        return at < steps.size() ? steps.get(at).describe(directory) : "it did nothing more";
    }
}
