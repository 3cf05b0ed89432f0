package dev.nudge.engine.kernel;

import dev.nudge.engine.spec.LinkSpec;
import dev.nudge.engine.spec.Time;

/** What a partition's PEs have done to their links' lookahead. Until they do anything, no link needs looking at. */
final class LookaheadChanges {
    private boolean any;
    private long leastLatency = Time.NEVER;

    /** Notes a promise or a new latency. */
    void note(LinkSpec<?> link) {
        any = true;
        // The declared latency counts too, since a layout may have been made while a higher one was in force. No link
        // of
        // zero latency is ever cut.
        leastLatency = Math.clamp(link.currentLatency(), 1, leastLatency);
    }

    /** A new layout's channels start from the latencies then in force, but know nothing of promises. */
    void inherit(LookaheadChanges old) {
        any |= old.any;
    }

    boolean any() {
        return any;
    }

    /** The least latency that has been set, or {@link Time#NEVER}. */
    long leastLatency() {
        return leastLatency;
    }
}
