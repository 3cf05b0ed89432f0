package dev.nudge.stress;

import dev.nudge.engine.exchange.shared.Memory;
import java.nio.ByteBuffer;
import org.agrona.concurrent.AtomicBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Off-heap memory for millions of short-lived states: slices of a block that the collector frees with the last of them. */
final class Scratch {
    private static final int BLOCK = 1 << 16;
    private static final ThreadLocal<ByteBuffer> CURRENT = ThreadLocal.withInitial(Scratch::block);

    static final Memory MEMORY = Scratch::allocate;

    private Scratch() {}

    private static AtomicBuffer allocate(int bytes) {
        int padded = Math.ceilDiv(bytes, Memory.LINE) * Memory.LINE;
        if (CURRENT.get().remaining() < padded) {
            CURRENT.set(block());
        }
        ByteBuffer block = CURRENT.get();
        int at = block.position();
        block.position(at + padded);
        return new UnsafeBuffer(block, at, padded);
    }

    private static ByteBuffer block() {
        return ByteBuffer.allocateDirect(BLOCK).alignedSlice(Memory.LINE);
    }
}
