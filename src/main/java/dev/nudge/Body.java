package dev.nudge;

/** The code of a process or an {@link Activity}: a plain method that blocks, on a virtual thread. */
@FunctionalInterface
public interface Body {
    /** Runs to its end. An exception ends the run with a {@link ModelException}. */
    void run(ProcessContext pe) throws Exception;
}
