package dev.nudge;

/** The code of a process: a plain method that blocks, on a virtual thread of its own. */
@FunctionalInterface
public interface Body {
    /** Runs the process. An exception ends the run with a {@link ModelException}. */
    void run(ProcessContext pe) throws Exception;
}
