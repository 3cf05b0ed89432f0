package dev.nudge.tools.verify;

import dev.nudge.engine.run.random.Hashing;
import java.util.ArrayList;
import java.util.List;
import org.agrona.collections.LongArrayList;

/** What is kept of one PE's steps in one run. A long run has too many to keep all, so they are compared in blocks. */
interface StepLog {
    void add(Step step);

    /** The steps that were kept, which are consecutive. */
    List<Step> steps();

    /** Keeps the steps whose positions, counted from 0, are in a range. */
    final class Range implements StepLog {
        private final List<Step> steps = new ArrayList<>();
        private final long from;
        private final long to;
        private long position;

        Range(long from, long to) {
            this.from = from;
            this.to = to;
        }

        @Override
        public void add(Step step) {
            if (position >= from && position < to) {
                steps.add(step);
            }
            position++;
        }

        @Override
        public List<Step> steps() {
            return steps;
        }
    }

    /** Keeps no step, but a hash for each full block of them. */
    final class BlockHashes implements StepLog {
        private final int blockSize;
        private final LongArrayList hashes = new LongArrayList();
        private long hash;
        private int inBlock;

        BlockHashes(int blockSize) {
            this.blockSize = blockSize;
        }

        @Override
        public void add(Step step) {
            hash = extend(hash, step);
            if (++inBlock == blockSize) {
                hashes.addLong(hash);
                inBlock = 0;
            }
        }

        @Override
        public List<Step> steps() {
            return List.of();
        }
    }

    /** Keeps the first block that does not have another run's hash, or else the steps after the last full block. */
    final class FirstMismatch implements StepLog {
        private final BlockHashes expected;
        private final List<Step> block = new ArrayList<>();
        private long hash;
        private int matched;

        FirstMismatch(BlockHashes expected) {
            this.expected = expected;
        }

        @Override
        public void add(Step step) {
            if (block.size() == expected.blockSize) {
                return;
            }
            block.add(step);
            hash = extend(hash, step);
            if (block.size() == expected.blockSize
                    && matched < expected.hashes.size()
                    && expected.hashes.getLong(matched) == hash) {
                matched++;
                block.clear();
            }
        }

        @Override
        public List<Step> steps() {
            return block;
        }

        /** A log that keeps the same block of another run. */
        Range sameBlock() {
            long from = (long) matched * expected.blockSize;
            return new Range(from, from + expected.blockSize);
        }
    }

    @SuppressWarnings("EnumOrdinal") // The hashes never leave this JVM.
    private static long extend(long hash, Step step) {
        long what = (long) step.peer() << Integer.SIZE | step.kind().ordinal();
        return Hashing.mix(hash
                + Hashing.of(step.time(), step.otherTime(), what, step.detail().hashCode()));
    }
}
