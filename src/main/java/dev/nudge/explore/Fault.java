package dev.nudge.explore;

/** What can go wrong. Without faults, each message arrives once, and in order with the others between the same two nodes. */
public enum Fault {
    /** A message is late, and holds up those behind it. */
    DELAY,
    /** A message is late, and others overtake it. */
    REORDER,
    /** A message is lost. */
    DROP,
    /** A message arrives twice. With {@link #REORDER}, the copy may come much later. */
    DUPLICATE,
    /** For a while, all messages between two sets of nodes are lost. */
    PARTITION,
    /** For a while, all messages from one set of nodes to another are lost. */
    ONE_WAY_PARTITION,
    /** A node stops, even between two statements, and later restarts with only its disk. Messages to it are lost meanwhile. */
    CRASH,
    /** A node does nothing for a while, as in a long garbage collection. Its clock goes on, and messages wait for it. */
    PAUSE,
    /** A node's clock and timers run fast or slow, for the whole run. */
    CLOCK_DRIFT,
    /** A crash undoes the latest changes to the disk that were not synced. */
    LOST_WRITE,
    /** As {@link #LOST_WRITE}, but each file is cut at a place of its own, which may be inside a {@code byte[]} record. */
    TORN_WRITE,
    /** {@link Node#rarely} says yes. A model need not claim this one. */
    RARE_CHOICE
}
