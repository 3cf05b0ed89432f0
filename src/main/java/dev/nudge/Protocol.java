package dev.nudge;

/** How partitions learn what is safe. The choice changes the speed and the counters, never the result. */
public enum Protocol {
    /** Chooses from the model and from what it measures. */
    AUTO,
    /** The reference executor: one event at a time, in order. */
    SEQUENTIAL,
    /** Null messages as timestamps in shared slots, written once per batch of events. */
    POKE,
    /** Bailey and Pagels's policy: a poke after every read, before a multi-read sleeps, and on finishing. */
    POKE_EAGER,
    /** Null messages queued like any other message. */
    NULL_MESSAGE,
    /** Queued null messages, which a later message on the channel cancels. */
    NULL_CANCEL,
    /** The reader asks for the bounds that it needs. */
    APPOINTMENT,
    /** Steps up to the lower bound on timestamps, with a flush barrier after each. */
    WINDOW,
    /** Steps of the least latency, with a flush barrier after each. */
    QUANTUM,
    /** No synchronisation. Every PE must be a process whose every read names one link and has no timeout. */
    DATA_DRIVEN;

    /** The flush barrier, which releases nobody until all have arrived and no message is in transit. */
    public enum Barrier {
        /** Sums counters up a tree, with late receipts as updates. */
        TREE,
        /** Exchanges sums in log N rounds, and retries until they come to zero. */
        BUTTERFLY,
        /** Sends a marker down each channel. */
        MARKERS
    }

    /** How {@link #WINDOW} bounds a step. */
    public enum Bounds {
        /** One bound for all: the least of next event plus lookahead. */
        GLOBAL,
        /** A bound for each partition, from the least path latencies to it. */
        DISTANCE
    }
}
