package dev.nudge.tools.explore.fault;

import dev.nudge.explore.Fault;

/** A moment at which a fault can happen. A run has one such object, and fills it in anew for each moment. */
public final class FaultPoint {
    /** What the node is doing. */
    public enum Kind {
        /** It is about to send a message to {@link #peer}. */
        SEND,
        /** It is about to sync its disk. */
        SYNC,
        /** It has finished handling a message or a timer. */
        IDLE,
        /** Nothing more happens at this time. Only a scripted run has such points. */
        END_OF_INSTANT,
        /** It asks for the rare choice named {@link #choice}. */
        CHOICE,
        /** It has crashed with changes that were not synced. */
        UNSYNCED,
        /** Its clock is being set up, before the run. */
        CLOCK;

        /** Whether a fault of this kind can happen at such a point. */
        boolean admits(Fault fault) {
            return switch (fault) {
                case DELAY, REORDER, DROP, DUPLICATE -> this == SEND;
                case PARTITION, ONE_WAY_PARTITION, CRASH, PAUSE -> this != CHOICE && this != UNSYNCED && this != CLOCK;
                case CLOCK_DRIFT -> this == CLOCK;
                case LOST_WRITE, TORN_WRITE -> this == UNSYNCED;
                case RARE_CHOICE -> this == CHOICE;
            };
        }
    }

    public Kind kind = Kind.CLOCK;
    public long time;

    /** Counts the points that share a time. */
    public int step;

    public int node;
    public int peer;
    public String choice = "";

    /** Equal for like moments, as "a server sends an Append while it handles a Vote". Faults are aimed by it. */
    public long site;

    /** The faults that the run has had so far. */
    public int faults;
}
