package dev.nudge.models.fabric.control;

import dev.nudge.fabric.Balancer;
import dev.nudge.fabric.Feedback;
import dev.nudge.fabric.Flow;

/** Takes the paths in turn, but passes over a congested one for some rounds: the more, the worse the signal was. */
public final class Bitmap implements Balancer {
    private static final int MOST_PENALTY = 15;

    private final Oblivious turns;
    private final int paths;

    /** By path. It is empty until the first penalty, which most short flows never see. */
    private byte[] penalties = {};

    public Bitmap(Flow flow) {
        turns = new Oblivious(flow);
        paths = flow.paths();
    }

    @Override
    public int nextPath() {
        int path = turns.nextPath();
        if (penalties.length > 0 && penalties[path] > 0) {
            penalties[path]--;
            for (int tried = 0; tried < paths; tried++) {
                path = turns.nextPath();
                if (penalties[path] == 0) {
                    break;
                }
            }
        }
        return path;
    }

    @Override
    public void onFeedback(Feedback feedback) {
        int penalty = penalty(feedback);
        if (penalty > 0) {
            if (penalties.length == 0) {
                penalties = new byte[paths];
            }
            penalties[feedback.path()] = (byte) Math.min(MOST_PENALTY, penalties[feedback.path()] + penalty);
        }
    }

    /** How much a signal counts against its path; 0 for a good one. A trim at the last hop is no fault of the path. */
    static int penalty(Feedback feedback) {
        if (feedback.kind() == Feedback.Kind.TIMEOUT) {
            return MOST_PENALTY;
        }
        if (feedback.kind() == Feedback.Kind.TRIM && !feedback.lastHop()) {
            return 4;
        }
        return feedback.marked() ? 1 : 0;
    }
}
