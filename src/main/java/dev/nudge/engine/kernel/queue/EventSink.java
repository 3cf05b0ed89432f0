package dev.nudge.engine.kernel.queue;

/** Takes the four words of an {@link dev.nudge.engine.spec.Event}. */
@FunctionalInterface
public interface EventSink {
    void add(long time, long route, long origin, long payload);
}
