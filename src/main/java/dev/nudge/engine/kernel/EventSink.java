package dev.nudge.engine.kernel;

/** Takes the four words of an {@link dev.nudge.engine.spec.Event}. */
@FunctionalInterface
public interface EventSink {
    void add(long time, long route, long origin, long payload);
}
