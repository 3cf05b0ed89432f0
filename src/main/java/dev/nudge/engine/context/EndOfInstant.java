package dev.nudge.engine.context;

import dev.nudge.engine.spec.Event;

/**
 * The steps at which an instant counts as over. No PE can know that the last zero-delay message of a time has come, so the
 * end is a step that such chains do not reach. What runs there may start new chains, and so there are further ends.
 */
final class EndOfInstant {
    private static final int FIRST = 1 << 16;
    private static final int SPACING = 1 << 7;

    private EndOfInstant() {}

    static boolean isAt(int step) {
        return step >= FIRST && step % SPACING == 0;
    }

    /** The first end after a PE's present step. */
    static int nextFor(PeContext pe) {
        int next = Math.max(FIRST, (pe.step / SPACING + 1) * SPACING);
        if (next > Event.MOST_STEPS) {
            pe.run.spinning.add(pe.id());
            throw Misuse.endlessCycle(pe.run);
        }
        return next;
    }
}
