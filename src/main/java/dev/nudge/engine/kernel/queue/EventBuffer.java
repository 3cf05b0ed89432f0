package dev.nudge.engine.kernel.queue;

import java.util.Arrays;

/** Events end to end, in an array that grows. */
final class EventBuffer {
    long[] events = {};
    int length;

    /** Makes room for more words, which may replace the array, and returns where they go. */
    int extend(int words) {
        if (length + words > events.length) {
            events = Arrays.copyOf(events, EventArrays.grown(events.length, length + words));
        }
        length += words;
        return length - words;
    }
}
