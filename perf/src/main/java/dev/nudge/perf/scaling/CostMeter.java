package dev.nudge.perf.scaling;

import dev.nudge.engine.exchange.ring.Recipient;
import dev.nudge.engine.exchange.ring.RingEndpoints;
import dev.nudge.engine.exchange.ring.Rings;
import dev.nudge.engine.exchange.shared.Doorbells;
import dev.nudge.engine.exchange.shared.OffHeap;
import dev.nudge.engine.exchange.shared.Slots;
import dev.nudge.engine.platform.Affinity;
import dev.nudge.engine.spec.Event;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Measures each {@link Cost} on this machine, as a median. Those that cross cores are taken between two pinned threads. */
final class CostMeter implements Recipient {
    private static final int SAMPLES = 1501;
    private static final int LINES = 128;
    private static final int WORDS_PER_LINE = 8;

    /** Scattered lines are far enough apart that no prefetcher brings in one with another. */
    private static final int SCATTER = 67 * WORDS_PER_LINE;

    private static final int RINGS = 64;
    private static final int BATCH = 64;

    private final Map<Cost, Double> costs = new EnumMap<>(Cost.class);
    private final long[] words = new long[LINES * SCATTER];
    private volatile int turn;

    @SuppressWarnings("UnusedVariable") // Keeps the compiler from dropping the loads that are measured.
    private volatile long sum;

    private long received;

    private CostMeter() {}

    static Map<Cost, Double> measure() throws InterruptedException {
        CostMeter meter = new CostMeter();
        meter.onOneCore();
        int[] inOrder =
                IntStream.range(0, LINES).map(line -> line * WORDS_PER_LINE).toArray();
        List<Integer> shuffled =
                new ArrayList<>(IntStream.range(0, LINES).boxed().toList());
        Collections.shuffle(shuffled, new SplittableRandom(1));
        int[] scattered = shuffled.stream().mapToInt(line -> line * SCATTER).toArray();
        try (Affinity affinity = Affinity.claim(2)) {
            meter.acrossCores(affinity, inOrder, Cost.NEXT_STORE_MISS, Cost.NEXT_LOAD_MISS);
            meter.acrossCores(affinity, scattered, Cost.STORE_MISS, Cost.OVERLAPPED_LOAD_MISS);
            meter.acrossCores(affinity, scattered, Cost.STORE_MISS, Cost.LOAD_MISS);
            meter.wakeUps(affinity);
        }
        return meter.costs;
    }

    @Override
    public void message(long time, long route, long origin, long payload, @Nullable Object object) {
        received += payload;
    }

    @Override
    public void nullMessage(int channel, long bound) {
        received += bound;
    }

    @SuppressWarnings("ThreadPriorityCheck") // The yield is what is measured.
    private void onOneCore() {
        time(Cost.CLOCK, 1, () -> received += System.nanoTime());
        time(Cost.SPIN, 1, Thread::onSpinWait);
        time(Cost.YIELD, 1, Thread::yield);
        try (OffHeap memory = new OffHeap()) {
            Doorbells doorbells = new Doorbells(memory, RINGS);
            Rings rings = new Rings(memory, RINGS, 4 * BATCH);
            IntStream.range(1, RINGS).forEach(writer -> rings.declare(writer, 0));
            List<RingEndpoints> ends = IntStream.range(0, RINGS)
                    .mapToObj(worker -> new RingEndpoints(worker, rings, doorbells))
                    .toList();
            ends.stream().skip(1).forEach(CostMeter::sendBatch);
            RingEndpoints reader = ends.getFirst();
            RingEndpoints writer = ends.getLast();
            time(Cost.POLL, RINGS - 1, () -> reader.collect(this));
            time(Cost.WORD, 2 * BATCH * Event.WORDS, () -> {
                sendBatch(writer);
                reader.collect(this);
            });
            Slots slots = new Slots(memory, 1, slot -> 0);
            time(Cost.POKE, 1, () -> {
                writer.poke(0, slots, 0, slots.getAcquire(0) + 1);
                writer.dispatch();
            });
        }
        sum = received;
    }

    private static void sendBatch(RingEndpoints writer) {
        for (int message = 0; message < BATCH; message++) {
            writer.outbox(0).add(1, Event.route(0, 0, Event.LONG, 1), 0, 1, null);
        }
        writer.dispatch();
    }

    private void time(Cost cost, int units, Runnable action) {
        int repeats = 200;
        long[] nanos = new long[SAMPLES];
        for (int sample = 0; sample < SAMPLES; sample++) {
            long began = System.nanoTime();
            for (int repeat = 0; repeat < repeats; repeat++) {
                action.run();
            }
            nanos[sample] = System.nanoTime() - began;
        }
        costs.put(cost, median(nanos) / repeats / units);
    }

    /** One core writes some lines, each with the place of the next, and then the other reads them. */
    private void acrossCores(Affinity affinity, int[] places, Cost store, Cost load) throws InterruptedException {
        long[] storing = new long[4 * SAMPLES];
        long[] loading = new long[storing.length];
        turn = 0;
        Thread reader = Thread.ofPlatform().start(() -> {
            affinity.pin(1);
            for (int sample = 0; sample < loading.length; sample++) {
                awaitTurn(1);
                loading[sample] = load(places, load == Cost.LOAD_MISS);
                turn = 0;
            }
        });
        affinity.pin(0);
        for (int sample = 0; sample < storing.length; sample++) {
            awaitTurn(0);
            storing[sample] = store(places);
            turn = 1;
        }
        reader.join();
        costs.put(store, median(storing) / LINES);
        costs.put(load, median(loading) / LINES);
    }

    private long store(int[] places) {
        long began = System.nanoTime();
        for (int line = 0; line < LINES; line++) {
            words[places[line]] = places[(line + 1) % LINES];
        }
        VarHandle.fullFence();
        return System.nanoTime() - began;
    }

    private long load(int[] places, boolean dependent) {
        long began = System.nanoTime();
        long value = places[0];
        for (int line = 0; line < LINES; line++) {
            value = dependent ? words[(int) value] : value + words[places[line]];
        }
        long took = System.nanoTime() - began;
        sum = value;
        return took;
    }

    private void wakeUps(Affinity affinity) throws InterruptedException {
        long[] calledAt = new long[SAMPLES];
        long[] calling = new long[SAMPLES];
        long[] waking = new long[SAMPLES];
        turn = 0;
        Thread sleeper = Thread.ofPlatform().start(() -> {
            affinity.pin(1);
            for (int sample = 0; sample < SAMPLES; sample++) {
                while (turn != 1) {
                    LockSupport.park();
                }
                waking[sample] = System.nanoTime() - calledAt[sample];
                turn = 0;
            }
        });
        for (int sample = 0; sample < SAMPLES; sample++) {
            awaitTurn(0);
            for (long asleepAt = System.nanoTime() + 100_000; System.nanoTime() - asleepAt < 0; ) {
                Thread.onSpinWait();
            }
            calledAt[sample] = System.nanoTime();
            turn = 1;
            LockSupport.unpark(sleeper);
            calling[sample] = System.nanoTime() - calledAt[sample];
        }
        sleeper.join();
        costs.put(Cost.UNPARK, median(calling));
        costs.put(Cost.WAKE_UP, median(waking));
    }

    private void awaitTurn(int wanted) {
        while (turn != wanted) {
            Thread.onSpinWait();
        }
    }

    private static double median(long[] values) {
        Arrays.sort(values);
        return values[values.length / 2];
    }
}
