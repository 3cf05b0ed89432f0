package dev.nudge.models.queueing.general;

import dev.nudge.RandomStream;
import dev.nudge.models.queueing.data.LogEntries;
import dev.nudge.models.queueing.spec.ArrivalSpec;
import dev.nudge.models.queueing.time.Tick;

/**
 * Steps through the arrivals of a log in order of time. Those that share a stamp keep their order. If they are spread, their
 * times are independent uniform draws, made in rising order so that none need be kept.
 */
final class LogCursor {
    private final ArrivalSpec.Replay replay;
    private final LogEntries entries;
    private final Tick tick;
    private int entry;
    private long time;

    /** The arrivals still to come from this entry, and from all those with its stamp. */
    private long leftInEntry;

    private long leftInStamp;

    /** The first entry with a later stamp. */
    private int nextStamp;

    /** The time over which this stamp's arrivals are spread, and the share of it that has passed. */
    private double width;

    private double passed;

    LogCursor(ArrivalSpec.Replay replay, Tick tick) {
        this.replay = replay;
        this.entries = replay.log().entries();
        this.tick = tick;
        this.nextStamp = replay.entriesBefore(0);
    }

    /** Moves to the next arrival, or returns false if there is none. */
    boolean advance(RandomStream random) {
        while (leftInStamp == 0) {
            if (nextStamp == entries.size()) {
                return false;
            }
            startStamp();
        }
        while (leftInEntry == 0) {
            leftInEntry = entries.count(++entry);
        }
        if (width > 0) {
            // The least of n uniform draws leaves a share of exp(-E / n) above it, where E is exponential.
            passed -= (1 - passed) * StrictMath.expm1(-random.nextExponential() / leftInStamp);
        }
        leftInEntry--;
        leftInStamp--;
        // No message can arrive at time 0, so arrivals that early come one tick later.
        time = Math.max(time, tick.positiveTicks(replay.timeOf(entry) + passed * width));
        return true;
    }

    /** In ticks. */
    long time() {
        return time;
    }

    int customerClass(int otherwise) {
        return entries.hasClasses() ? entries.customerClass(entry) : otherwise;
    }

    /** See {@link Customer#loggedService}. */
    long service() {
        return entries.hasServices() ? tick.positiveTicks(replay.serviceOf(entry)) : Customer.NOT_LOGGED;
    }

    private void startStamp() {
        int first = nextStamp;
        while (nextStamp < entries.size() && entries.offset(nextStamp) == entries.offset(first)) {
            leftInStamp += entries.count(nextStamp++);
        }
        entry = first;
        leftInEntry = entries.count(first);
        passed = 0;
        width = nextStamp == entries.size()
                ? replay.spread()
                : Math.min(replay.spread(), replay.timeOf(nextStamp) - replay.timeOf(first));
    }
}
