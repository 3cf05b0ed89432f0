package dev.nudge.kernel;

/** Takes the four words of an {@link dev.nudge.run.Event}. */
@FunctionalInterface
public interface EventSink {
    void add(long time, long route, long origin, long payload);
}
