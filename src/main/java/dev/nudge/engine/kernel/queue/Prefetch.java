package dev.nudge.engine.kernel.queue;

/** Is shown the events that are about to be served, so that it can bring what they need into the cache. */
@FunctionalInterface
public interface Prefetch {
    void touch(long[] events, int from, int to);
}
