package dev.nudge.tools.verify;

import dev.nudge.engine.spec.PeDirectory;

/**
 * One thing that a PE did or was given.
 *
 * @param peer the other PE, or -1
 * @param detail the payload, or the metric and its value
 */
record Step(Kind kind, long time, int peer, long otherTime, String detail) {
    /** Causes come first, so that of two differences at one time the cause is the one reported. */
    enum Kind {
        SENT,
        HELD,
        RECORDED,
        TIMED_OUT,
        RECEIVED
    }

    String describe(PeDirectory directory) {
        String action = switch (kind) {
            case SENT -> "sent " + detail + " to " + directory.nameOf(peer) + ", to arrive at " + otherTime;
            case HELD -> "held until " + otherTime;
            case RECORDED -> "recorded " + detail;
            case TIMED_OUT -> "timed out";
            case RECEIVED ->
                "received " + detail + " from " + directory.nameOf(peer) + ", which arrived at " + otherTime;
        };
        return "at time " + time + " it " + action;
    }
}
