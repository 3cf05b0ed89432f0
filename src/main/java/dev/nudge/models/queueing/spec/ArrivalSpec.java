package dev.nudge.models.queueing.spec;

import dev.nudge.models.queueing.data.ArrivalLog;
import dev.nudge.models.queueing.time.Schedule;
import dev.nudge.models.queueing.time.Variate;
import java.util.stream.IntStream;

/**
 * One stream of customers from outside.
 *
 * @param customerClass an index among the file's classes, unless a log gives each row's
 * @param batch how many come at once
 */
public record ArrivalSpec(Times times, int customerClass, Chances batch) {
    /** The classes that its customers can have. */
    public IntStream classes() {
        return times instanceof Replay replay && replay.log().entries().hasClasses()
                ? replay.log().entries().classes()
                : IntStream.of(customerClass);
    }

    /** Whether each of its customers brings a service time from a row of a log. */
    public boolean bringsService() {
        return times instanceof Replay replay && replay.log().entries().hasServices();
    }

    /** When they come. */
    public sealed interface Times {}

    /** After gaps drawn from a distribution. */
    public record Gaps(Variate gaps) implements Times {}

    /** At random, at a rate in each unit of time. */
    public record Rate(Schedule rate) implements Times {}

    /**
     * At the entries of a log. An entry's time is its offset less {@code start}, times {@code scale}.
     *
     * @param spread the time after a stamp over which its arrivals come at random, in the file's unit
     * @param serviceScale turns an entry's service into the file's unit, and {@code serviceShift} is then added
     */
    public record Replay(
            ArrivalLog log, double start, double scale, double spread, double serviceScale, double serviceShift)
            implements Times {
        /** In the file's unit; below 0 for an entry before the start. */
        public double timeOf(int entry) {
            return (log.entries().offset(entry) - start) * scale;
        }

        /** In the file's unit. */
        public double serviceOf(int entry) {
            return log.entries().service(entry) * serviceScale + serviceShift;
        }

        /** How many entries come before a time. */
        public int entriesBefore(double time) {
            int low = 0;
            for (int high = log.entries().size(); low < high; ) {
                int middle = (low + high) >>> 1;
                if (timeOf(middle) < time) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            return low;
        }

        /** The distribution of the entries' service times. */
        Variate services() {
            return Variate.empirical(this::serviceOf, log.entries().size());
        }
    }
}
