package dev.nudge.engine.exchange;

import dev.nudge.Protocol;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLongArray;
import org.agrona.concurrent.UnsafeBuffer;
import org.jetbrains.lincheck.Lincheck;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Lincheck explores the interleavings of more parties than jcstress has CPUs for, over two barriers in a row. */
@Tag("slow")
class BarrierInterleavingsTest {
    private static final int INTERLEAVINGS = 25;

    /** Lincheck switches threads only at accesses that it can see, so the words are kept on the heap. */
    private static final class VisibleBuffer extends UnsafeBuffer {
        private final AtomicLongArray words;

        VisibleBuffer(int bytes) {
            words = new AtomicLongArray(bytes / Long.BYTES);
        }

        @Override
        public long getLong(int index) {
            return words.get(index / Long.BYTES);
        }

        @Override
        public void putLong(int index, long value) {
            words.set(index / Long.BYTES, value);
        }

        @Override
        public long getLongAcquire(int index) {
            return getLong(index);
        }

        @Override
        public void putLongRelease(int index, long value) {
            putLong(index, value);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "TREE,3",
        "TREE,4",
        "TREE,5",
        "BUTTERFLY,3",
        "BUTTERFLY,4",
        "BUTTERFLY,5",
        "MARKERS,3",
        "MARKERS,4",
        "MARKERS,5"
    })
    void allAreReleasedWithTheSameMinimumAndNothingInTransit(Protocol.Barrier kind, int count) {
        Lincheck.runConcurrentTest(INTERLEAVINGS, () -> {
            Parties parties = new Parties(kind, count, VisibleBuffer::new, VisibleBuffer::new);
            News news = new News();
            long[] minima = new long[2 * count];
            Thread[] threads = new Thread[count];
            for (int party = 0; party < count; party++) {
                int self = party;
                threads[party] = new Thread(() -> {
                    for (int flush = 0; flush < 2; flush++) {
                        minima[2 * self + flush] =
                                pass(parties, news, self, self == count - 2 + flush ? 50 - flush : 0);
                    }
                });
                threads[party].start();
            }
            for (Thread thread : threads) {
                join(thread);
            }
            for (int i = 0; i < minima.length; i++) {
                if (minima[i] != 50 - i % 2) {
                    throw new AssertionError("the minima were " + Arrays.toString(minima));
                }
            }
        });
    }

    /** Sends a message for a time, unless that is 0, and goes through the barrier. */
    private static long pass(Parties parties, News news, int self, long time) {
        if (time > 0) {
            parties.send(self, time);
        }
        parties.barriers.get(self).arrive();
        while (true) {
            long seen = news.count();
            long steps = parties.steps(self);
            parties.collect(self);
            Tally total = parties.poll(self, true);
            if (total != null || parties.steps(self) != steps) {
                news.announce();
            }
            if (total != null) {
                return total.next();
            }
            news.await(seen);
        }
    }

    /** A party that can do nothing sleeps until another has done something. Lincheck would take spinning for a hang. */
    private static final class News {
        private long count;

        synchronized long count() {
            return count;
        }

        synchronized void announce() {
            count++;
            notifyAll();
        }

        synchronized void await(long seen) {
            try {
                while (count == seen) {
                    wait();
                }
            } catch (InterruptedException interrupt) {
                throw new AssertionError(interrupt);
            }
        }
    }

    private static void join(Thread thread) {
        try {
            thread.join();
        } catch (InterruptedException interrupt) {
            throw new AssertionError(interrupt);
        }
    }
}
