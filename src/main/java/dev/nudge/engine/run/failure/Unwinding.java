package dev.nudge.engine.run.failure;

/** Carries a process or an activity out of its body when its phase is over. */
public final class Unwinding extends Error {
    /** How often code may catch this and carry on before its thread is abandoned. */
    public static final int MOST_REPEATS = 100;

    @SuppressWarnings("StaticAssignmentOfThrowable") // It has no stack trace, and a million may be thrown.
    public static final Unwinding INSTANCE = new Unwinding();

    private static final long serialVersionUID = 1;

    private Unwinding() {
        super("the phase is over; let this error end the process", null, false, false);
    }
}
