package dev.nudge.engine.kernel;

/** Is told of the moments at which an eager protocol publishes bounds. The partition's output time is up to date at each. */
@FunctionalInterface
public interface ProgressListener {
    /** A PE has read a message, is about to sleep in a multi-read, or has finished. */
    void progressed(int pe);
}
