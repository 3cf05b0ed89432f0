package dev.nudge.engine.tuner;

import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.run.settings.Threshold;

/**
 * How much a worker does between one exchange and the next.
 *
 * <p>A slice should take far longer than an exchange, but be well under a lookahead's worth of work. Otherwise two workers end up
 * alternating: each does two lookaheads while the other waits for the poke that ends them.
 */
public final class SliceSizer {
    private static final long SHORTEST_NANOS = 1500;
    private static final long LONGEST_NANOS = 25_000;
    private static final Threshold SAMPLE_NANOS = new Threshold("slice sample", 500_000, 0);
    private static final int PER_LOOKAHEAD = 4;
    private static final int MOST_EVENTS = 4096;

    private final long lookahead;
    private final long sampleNanos;
    private int events = 16;
    private long targetNanos = LONGEST_NANOS;
    private long sampled;
    private long sampledFrom;

    /** {@code lookahead} is the least that another worker waits on. */
    public SliceSizer(Settings settings, long lookahead, long time) {
        this.sampleNanos = SAMPLE_NANOS.in(settings);
        this.lookahead = lookahead;
        this.sampledFrom = time;
    }

    public int events() {
        return events;
    }

    /** Notes a slice: how long it took, the most events that one partition did, and the time reached. */
    public void note(long nanos, int done, long time) {
        if (nanos > 2 * targetNanos) {
            events = Math.max(1, events - events / 4 - 1);
        } else if (nanos < targetNanos && done >= events) {
            events = Math.min(MOST_EVENTS, events + events / 2 + 1);
        }
        sampled += nanos;
        if (sampled > sampleNanos) {
            double nanosPerLookahead = (double) sampled * lookahead / Math.max(1, time - sampledFrom);
            targetNanos = Math.clamp((long) (nanosPerLookahead / PER_LOOKAHEAD), SHORTEST_NANOS, LONGEST_NANOS);
            sampled = 0;
            sampledFrom = time;
        }
    }
}
