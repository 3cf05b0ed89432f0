package dev.nudge.engine.worker;

import dev.nudge.engine.run.settings.Progress;
import dev.nudge.engine.spec.Time;
import java.util.concurrent.atomic.AtomicLongArray;

/** Rough progress, which workers write without ordering. The supervisor and paced partitions read it now and then. */
final class ProgressMeter {
    /** Two cache lines to a worker. */
    private static final int STRIDE = 16;

    private static final int TIME = 0;
    private static final int DONE = 1;

    private final AtomicLongArray readings;
    private final int workers;
    private final long until;
    private final long start;
    private final long doneBefore;

    ProgressMeter(int workers, long until, long start, long doneBefore) {
        this.readings = new AtomicLongArray((workers + 1) * STRIDE);
        this.workers = workers;
        this.until = until;
        this.start = start;
        this.doneBefore = doneBefore;
        for (int worker = 0; worker < workers; worker++) {
            readings.setPlain(base(worker) + TIME, start);
        }
    }

    void update(int worker, long time, int done) {
        readings.setOpaque(base(worker) + TIME, time);
        readings.setOpaque(base(worker) + DONE, readings.getPlain(base(worker) + DONE) + done);
    }

    long slowestTime() {
        long time = Time.NEVER;
        for (int worker = 0; worker < workers; worker++) {
            time = Math.min(time, readings.getOpaque(base(worker) + TIME));
        }
        return time;
    }

    Progress read() {
        long done = doneBefore;
        for (int worker = 0; worker < workers; worker++) {
            done += readings.getOpaque(base(worker) + DONE);
        }
        long time = slowestTime();
        return new Progress(time == Time.NEVER ? start : time, until, done);
    }

    private static int base(int worker) {
        return (worker + 1) * STRIDE;
    }
}
