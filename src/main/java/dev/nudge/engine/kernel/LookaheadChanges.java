package dev.nudge.engine.kernel;

import dev.nudge.engine.spec.LinkSpec;
import dev.nudge.engine.spec.Time;

/** What a partition's PEs have done to their links' lookahead. Until they do anything, no link needs looking at. */
final class LookaheadChanges {
    private boolean any;
    private long leastLatency = Time.NEVER;

    void notePromise() {
        any = true;
    }

    /** A return to the declared latency counts too, since the layout may have been made while a higher one was in force. */
    void noteLatency(LinkSpec<?> link) {
        any = true;
        // A link that may have no latency is never cut, nor are its ends ever in different groups of a window.
        if (link.latency() > 0) {
            leastLatency = Math.min(leastLatency, link.currentLatency());
        }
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
