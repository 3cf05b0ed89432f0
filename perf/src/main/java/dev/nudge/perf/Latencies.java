package dev.nudge.perf;

import dev.nudge.Protocol;
import dev.nudge.engine.platform.Affinity;
import dev.nudge.engine.platform.RoundTrip;
import dev.nudge.text.Keywords;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.HdrHistogram.Histogram;

/** Percentiles of what it takes to reach the other core: a bare round trip, a poke to a sleeper, and each barrier. */
public final class Latencies {
    private static final int WAKE_UPS = 5000;
    private static final int BARRIERS = 300_000;

    private Latencies() {}

    public static void main(String[] args) throws InterruptedException {
        System.out.printf("%-28s %8s %8s %8s%n", "nanoseconds", "p50", "p99", "p99.9");
        print("cross-core round trip", RoundTrip.measure());
        print("poke to a spinning worker", pokeToWake(false));
        print("poke to a parked worker", pokeToWake(true));
        for (Protocol.Barrier kind : Protocol.Barrier.values()) {
            print(Keywords.of(kind) + " barrier", barrier(kind));
        }
    }

    /** The poke is the clock's reading, and is answered so that the next waits for it. */
    private static Histogram pokeToWake(boolean parking) throws InterruptedException {
        Duet duet = new Duet(Protocol.Barrier.TREE);
        Histogram nanos = new Histogram(3);
        long origin = System.nanoTime();
        onTwoCores(self -> {
            duet.doorbells.register(self);
            long seen = 0;
            for (int i = -WAKE_UPS; i < WAKE_UPS; i++) {
                if (self == 0) {
                    LockSupport.parkNanos(50_000);
                    duet.posts.get(0).poke(1, duet.pokes, 0, System.nanoTime() - origin);
                    duet.posts.get(0).dispatch();
                }
                seen = await(duet, self, seen, parking && self == 1);
                if (self == 1) {
                    nanos.recordValueWithCount(System.nanoTime() - origin - seen, i < 0 ? 0 : 1);
                    duet.pokes.raiseRelease(1, seen);
                }
            }
        });
        return nanos;
    }

    private static long await(Duet duet, int self, long seen, boolean parking) {
        while (duet.pokes.getAcquire(1 - self) == seen) {
            if (parking) {
                duet.doorbells.arm(self);
                if (duet.pokes.getAcquire(1 - self) == seen) {
                    LockSupport.park();
                }
                duet.doorbells.disarm(self);
            }
        }
        return duet.pokes.getAcquire(1 - self);
    }

    private static Histogram barrier(Protocol.Barrier kind) throws InterruptedException {
        Duet duet = new Duet(kind);
        Histogram nanos = new Histogram(3);
        onTwoCores(self -> {
            for (int i = -BARRIERS; i < BARRIERS; i++) {
                long began = System.nanoTime();
                duet.barriers.get(self).arrive();
                while (!duet.poll(self)) {
                    Thread.onSpinWait();
                }
                if (self == 0 && i >= 0) {
                    nanos.recordValue(System.nanoTime() - began);
                }
            }
        });
        return nanos;
    }

    private static void onTwoCores(IntConsumer part) throws InterruptedException {
        try (Affinity affinity = Affinity.claim(2)) {
            Thread other = Thread.ofPlatform().start(() -> {
                affinity.pin(1);
                part.accept(1);
            });
            affinity.pin(0);
            part.accept(0);
            other.join();
        }
    }

    private static void print(String name, Histogram nanos) {
        System.out.printf(
                "%-28s %8d %8d %8d%n",
                name, nanos.getValueAtPercentile(50), nanos.getValueAtPercentile(99), nanos.getValueAtPercentile(99.9));
    }
}
