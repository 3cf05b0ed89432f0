package dev.nudge.engine.tuner;

/** What the {@link Tuner} can ask about a paused model, to judge whether more workers are worth a trial. */
public interface ModelProbe {
    /** How far apart some number of workers could get, going by the latencies. */
    long lookaheadAmong(int workers);

    /** Whether promises or named reads could let them get further. */
    boolean mayBeatItsLatencies();

    /** How many events are pending for the span of time that starts with the earliest. */
    long dueWithin(long span);
}
