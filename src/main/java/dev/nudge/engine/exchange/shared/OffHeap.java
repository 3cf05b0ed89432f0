package dev.nudge.engine.exchange.shared;

import java.nio.ByteBuffer;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.agrona.BufferUtil;
import org.agrona.concurrent.AtomicBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Aligned memory that the collector never moves. The thread that allocates it is the first to touch it. It does not come
 * from a shared arena, since closing one stops every thread in the JVM, those of other runs too.
 */
public final class OffHeap implements Memory, AutoCloseable {
    private final Queue<ByteBuffer> blocks = new ConcurrentLinkedQueue<>();

    @Override
    public AtomicBuffer allocate(int bytes) {
        int padded = Math.ceilDiv(bytes, LINE) * LINE;
        ByteBuffer block = ByteBuffer.allocateDirect(padded + LINE);
        blocks.add(block);
        return new UnsafeBuffer(block, (int) (-BufferUtil.address(block) & (LINE - 1)), padded);
    }

    /** The buffers have no lifetime checks, so every thread that used one must be done with it. */
    @Override
    public void close() {
        for (ByteBuffer block = blocks.poll(); block != null; block = blocks.poll()) {
            BufferUtil.free(block);
        }
    }
}
