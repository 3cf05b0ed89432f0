package dev.nudge.engine.tuner;

/**
 * How much a worker does between one exchange and the next.
 *
 * <p>A slice should dwarf an exchange, but be well under a lookahead's worth of work. Otherwise two workers fall to playing
 * leapfrog: each does two lookaheads while the other waits for the poke that ends them.
 */
public final class SliceSizer {
    private static final long SHORTEST_NANOS = 1500;
    private static final long LONGEST_NANOS = 25_000;
    private static final long SURVEY_NANOS = 500_000;
    private static final int PER_LOOKAHEAD = 4;
    private static final int MOST_EVENTS = 4096;

    private final long lookahead;
    private int events = 16;
    private long aim = LONGEST_NANOS;
    private long surveyed;
    private long surveyedFrom;

    /** {@code lookahead} is the least that another worker waits on. */
    public SliceSizer(long lookahead, long time) {
        this.lookahead = lookahead;
        this.surveyedFrom = time;
    }

    public int events() {
        return events;
    }

    /** Notes a slice: how long it took, the most events that one partition did, and the time reached. */
    public void note(long nanos, int done, long time) {
        if (nanos > 2 * aim) {
            events = Math.max(1, events - events / 4 - 1);
        } else if (nanos < aim && done >= events) {
            events = Math.min(MOST_EVENTS, events + events / 2 + 1);
        }
        surveyed += nanos;
        if (surveyed > SURVEY_NANOS) {
            double nanosPerLookahead = (double) surveyed * lookahead / Math.max(1, time - surveyedFrom);
            aim = Math.clamp((long) (nanosPerLookahead / PER_LOOKAHEAD), SHORTEST_NANOS, LONGEST_NANOS);
            surveyed = 0;
            surveyedFrom = time;
        }
    }
}
