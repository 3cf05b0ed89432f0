package dev.nudge.engine.exchange.shared;

import org.agrona.concurrent.AtomicBuffer;

/** A source of zeroed buffers, which any thread may draw on. */
@FunctionalInterface
public interface Memory {
    /** Words of different writers are this many bytes apart: two cache lines, since processors fetch them in pairs. */
    int LINE = 128;

    AtomicBuffer allocate(int bytes);
}
