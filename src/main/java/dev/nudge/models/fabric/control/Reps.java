package dev.nudge.models.fabric.control;

import dev.nudge.fabric.Balancer;
import dev.nudge.fabric.Feedback;
import dev.nudge.fabric.Flow;

/**
 * Recycled entropy packet spraying: uses each of the last few good paths once more, and otherwise a random one. A timeout
 * suggests a failed link, so for a while after one the flow is "frozen", and keeps to the paths that it remembers.
 */
public final class Reps implements Balancer {
    private static final int REMEMBERED = 8;
    private static final long FROZEN_FOR = 10_000_000_000L;
    private static final int EXPLORED_AFTER_FREEZING = 16;
    private static final long NOT_FROZEN = -1;

    private final Flow flow;

    /** A ring, of which the newest {@link #unused} have not been used again. */
    private final int[] good = new int[REMEMBERED];

    private long added;
    private int unused;
    private long frozenUntil = NOT_FROZEN;
    private int frozenTurn;
    private int toExplore;

    public Reps(Flow flow) {
        this.flow = flow;
    }

    @Override
    public int nextPath() {
        if (toExplore > 0) {
            toExplore--;
        } else if (frozenUntil != NOT_FROZEN && added > 0) {
            frozenTurn = (frozenTurn + 1) % (int) Math.min(added, REMEMBERED);
            return good[frozenTurn];
        } else if (unused > 0) {
            return good[(int) ((added - unused--) % REMEMBERED)];
        }
        return flow.random().nextInt(flow.paths());
    }

    @Override
    public void onFeedback(Feedback feedback) {
        if (frozenUntil == NOT_FROZEN) {
            if (feedback.kind() == Feedback.Kind.TIMEOUT && toExplore == 0) {
                frozenUntil = flow.now() + FROZEN_FOR;
            }
        } else if (flow.now() > frozenUntil) {
            frozenUntil = NOT_FROZEN;
            added = 0;
            unused = 0;
            toExplore = EXPLORED_AFTER_FREEZING;
        }
        if (Bitmap.penalty(feedback) == 0) {
            good[(int) (added++ % REMEMBERED)] = feedback.path();
            unused = Math.min(REMEMBERED, unused + 1);
        }
    }
}
