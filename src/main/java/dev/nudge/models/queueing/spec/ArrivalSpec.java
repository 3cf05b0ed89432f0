package dev.nudge.models.queueing.spec;

import dev.nudge.models.queueing.csv.ArrivalLog;
import dev.nudge.models.queueing.time.Schedule;
import dev.nudge.models.queueing.time.Variate;
import java.util.stream.IntStream;

/**
 * One stream of customers from outside.
 *
 * @param customerClass an index among the file's classes
 * @param batch how many come at once
 */
public record ArrivalSpec(Times times, int customerClass, Chances batch) {
    /** The classes that its customers can have. */
    public IntStream classes() {
        return IntStream.of(customerClass);
    }

    /** Whether each of its customers brings a service time from a row of a log. */
    public boolean bringsService() {
        return false;
    }

    /** When they come. */
    public sealed interface Times {}

    /** After gaps drawn from a distribution. */
    public record Gaps(Variate gaps) implements Times {}

    /** At random, at a rate in each unit of time. */
    public record Rate(Schedule rate) implements Times {}

    /** At the entries of a log. An entry's time is its offset less {@code start}, times {@code scale}. */
    public record Replay(ArrivalLog log, double start, double scale) implements Times {
        /** In the file's unit; below 0 for an entry before the start. */
        public double timeOf(int entry) {
            return (log.offsets()[entry] - start) * scale;
        }

        public int entries() {
            return log.offsets().length;
        }
    }
}
