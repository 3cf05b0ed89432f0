package dev.nudge.perf.scaling;

/** What the simulated machine charges for. Each is measured by {@link CostMeter}, in nanoseconds. */
enum Cost {
    /** Reading the clock. */
    CLOCK,
    SPIN,
    YIELD,
    /** Looking at a ring or a slot in which nothing has changed, with the code around that. */
    POLL,
    /** Raising a slot whose line is in the cache, with its doorbell. */
    POKE,
    /** Copying one word of a message to or from a ring that is in the cache, with the code around that. */
    WORD,
    /** A load of a line that another core wrote, or an atomic update of one, with nothing else to do meanwhile. */
    LOAD_MISS,
    /** The same, for a line just after the last that was missed. */
    NEXT_LOAD_MISS,
    /** The same, for a line whose address was known beforehand, as an object payload's is. */
    OVERLAPPED_LOAD_MISS,
    /** A store to a line that another core has, among others before a fence. */
    STORE_MISS,
    /** The same, for a line just after the last that was missed. */
    NEXT_STORE_MISS,
    /** What the caller pays to unpark a thread. */
    UNPARK,
    /** From the start of that call until the thread runs. */
    WAKE_UP
}
