package dev.nudge.engine.tuner;

import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.run.settings.Threshold;

/** The times and sizes that the {@link Tuner} goes by in one run. Times are in nanoseconds. */
final class TunerThresholds {
    /** The times are multiples of this one, so that they keep their proportions when it is drawn small. */
    private static final Threshold MILLISECOND = new Threshold("tuner millisecond", 1_000_000, 100);

    /** Drawn small, it makes a small machine take the paths of one with up to four times the cores. */
    private static final Threshold PERCENT_PER_WORKER = new Threshold("percent of a core per worker", 100, 25);

    private static final Threshold LARGE_MODEL = new Threshold("PEs that start on several workers", 4096, 2);
    private static final Threshold WORK_PER_WAIT = new Threshold("work between waits", 1500, 1);
    private static final Threshold AMPLE_EVENTS = new Threshold("ample events per lookahead", 400, 1);

    /** The first epoch of a trial, which is only long enough to show a candidate that cannot win. */
    final long firstTrialEpoch;

    final long epoch;
    final long longestEpoch;

    /** A run that has lasted this long can afford trials that are unlikely to win. */
    final long longRun;

    /** For this long the compiler has optimised little, so a move retires little. */
    final long beforeOptimising;

    /** After a move, no more than this is put down to the compiler. */
    final long longestWarmUp;

    final int percentPerWorker;

    /** A model with this many PEs starts on several cores: it has the parallelism, and moving its events later is slow. */
    final int largeModel;

    /** A worker needs about this much work between waits to pay for reading the others' bounds and messages. */
    final double workPerWait;

    /** With this much work for each worker within a lookahead, waits take little of its time. */
    final double ampleWork;

    /** So many events for each worker within a lookahead are enough, however cheap they are. */
    final int ampleEvents;

    TunerThresholds(Settings settings) {
        long millisecond = MILLISECOND.in(settings);
        firstTrialEpoch = 10 * millisecond;
        epoch = 30 * millisecond;
        longestEpoch = 4000 * millisecond;
        longRun = 2000 * millisecond;
        beforeOptimising = 250 * millisecond;
        longestWarmUp = 3000 * millisecond;
        percentPerWorker = PERCENT_PER_WORKER.intIn(settings);
        largeModel = LARGE_MODEL.intIn(settings);
        workPerWait = WORK_PER_WAIT.intIn(settings);
        ampleWork = 40 * workPerWait;
        ampleEvents = AMPLE_EVENTS.intIn(settings);
    }
}
