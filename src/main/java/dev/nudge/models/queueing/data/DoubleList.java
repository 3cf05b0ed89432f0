package dev.nudge.models.queueing.data;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Numbers kept in blocks, so that growing copies nothing. The blocks are off the heap: copying them would make the collector
 * grow the young generation by more than their own size.
 */
final class DoubleList {
    private static final int SHIFT = 12;
    private static final int MASK = (1 << SHIFT) - 1;

    private DoubleBuffer[] blocks = new DoubleBuffer[1];
    private int size;

    void add(double value) {
        int block = size >> SHIFT;
        if (block == blocks.length) {
            blocks = Arrays.copyOf(blocks, 2 * block);
        }
        if (blocks[block] == null) {
            blocks[block] = ByteBuffer.allocateDirect(Double.BYTES << SHIFT)
                    .order(ByteOrder.nativeOrder())
                    .asDoubleBuffer();
        }
        blocks[block].put(size++ & MASK, value);
    }

    double get(int index) {
        return blocks[index >> SHIFT].get(index & MASK);
    }

    /** Moves the last number back to an index, and those from there on up by one. An empty list stays as it is. */
    void moveLastTo(int index) {
        double moved = size == 0 ? 0 : get(size - 1);
        for (int at = size - 1; at >= index; at--) {
            blocks[at >> SHIFT].put(at & MASK, at == index ? moved : get(at - 1));
        }
    }

    int size() {
        return size;
    }

    /** Keeps the blocks, to be filled again. */
    void clear() {
        size = 0;
    }

    DoubleStream stream() {
        return IntStream.range(0, size).mapToDouble(this::get);
    }
}
