package dev.nudge.tools.explore.run;

/**
 * One thing that happened in a run, in words.
 *
 * @param position counts the entries of the run, from 0
 * @param node -1 for the cluster as a whole
 * @param peer the receiver of a message, and otherwise -1
 * @param sent for a message that arrives or is lost, the position of its send; otherwise -1
 */
public record LogEntry(int position, Kind kind, long time, int node, int peer, int sent, String text) {
    /** What sort of thing. */
    public enum Kind {
        SEND,
        RECEIVE,
        LOSS,
        FAULT,
        /** A fault ends. */
        RECOVERY,
        /** A client's call or return. */
        OPERATION,
        NOTE,
        VIOLATION
    }
}
