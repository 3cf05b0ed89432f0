package dev.nudge.perf.scaling;

import dev.nudge.engine.platform.Carrier;
import dev.nudge.engine.platform.Coroutine;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Cores that take turns on one thread, each with a clock of its own. The one whose clock is earliest runs, until it is about
 * to touch shared memory at a time that the others have yet to reach. So all see each other's stores in order of their clocks.
 */
final class SimulatedCores {
    /** A core may get this far ahead before it gives way. Less is more exact, and slower. */
    private static final double SKEW_NANOS = 150;

    static final class Core {
        final int id;
        double clock;

        /** The line that it last missed, numbered through all memory. */
        long lastMiss = -2;

        /** Whether a store has missed since it last read the clock, as it does on either side of each exchange. */
        boolean storing;

        /** Until then, a prefetch that misses overlaps with the last. */
        double prefetchingUntil;

        private @Nullable Coroutine coroutine;
        private boolean parked;
        private boolean permit;

        Core(int id) {
            this.id = id;
        }
    }

    private final double[] costs;
    private final Queue<Core> runnable = new PriorityQueue<>(Comparator.comparingDouble(core -> core.clock));
    private final IdentityHashMap<Thread, Core> byThread = new IdentityHashMap<>();
    private @Nullable Core current;
    private double giveWayAt;

    SimulatedCores(Map<Cost, Double> measured) {
        costs = Arrays.stream(Cost.values()).mapToDouble(measured::get).toArray();
    }

    @SuppressWarnings("EnumOrdinal") // Every access to shared memory comes here.
    double nanos(Cost cost) {
        return costs[cost.ordinal()];
    }

    /** The core that is running, or null outside {@link #run}. */
    @Nullable
    Core current() {
        return current;
    }

    void charge(Cost cost) {
        Objects.requireNonNull(current).clock += nanos(cost);
    }

    /** Runs a job on some cores, which the first wakes one by one at some time. Returns when the last was done. */
    double run(int count, double start, IntConsumer job) {
        Carrier carrier = new Carrier();
        for (int id = 0; id < count; id++) {
            Core core = new Core(id);
            core.clock = start
                    + (id == 0
                            ? (count - 1) * nanos(Cost.UNPARK)
                            : (id - 1) * nanos(Cost.UNPARK) + nanos(Cost.WAKE_UP));
            Runnable body = () -> {
                byThread.put(Thread.currentThread(), core);
                job.accept(core.id);
            };
            core.coroutine = Coroutine.of(body, Thread.currentThread().getUncaughtExceptionHandler());
            runnable.add(core);
        }
        double end = start;
        for (Core core = runnable.poll(); core != null; core = runnable.poll()) {
            if (core.clock == Double.POSITIVE_INFINITY) {
                throw new IllegalStateException("every worker is parked for good");
            }
            current = core;
            core.parked = false;
            giveWayAt = runnable.isEmpty() ? Double.POSITIVE_INFINITY : runnable.element().clock + SKEW_NANOS;
            Coroutine coroutine = Objects.requireNonNull(core.coroutine);
            coroutine.resume(carrier);
            if (coroutine.isAlive()) {
                runnable.add(core);
            } else {
                end = Math.max(end, core.clock + (core.id == 0 ? 0 : nanos(Cost.WAKE_UP)));
            }
        }
        current = null;
        byThread.clear();
        return end;
    }

    /** Lets the other cores catch up with a running one. */
    void synchronise(Core core) {
        if (core.clock > giveWayAt) {
            Objects.requireNonNull(core.coroutine).suspend();
        }
    }

    void park(long nanos) {
        Core core = Objects.requireNonNull(current);
        synchronise(core);
        if (!core.permit) {
            core.parked = true;
            core.clock += nanos == Long.MAX_VALUE ? Double.POSITIVE_INFINITY : nanos + nanos(Cost.WAKE_UP);
            Objects.requireNonNull(core.coroutine).suspend();
        }
        core.permit = false;
    }

    void unpark(@Nullable Thread thread) {
        Core sleeper = byThread.get(thread);
        if (sleeper == null || current == null) {
            return;
        }
        sleeper.permit = true;
        if (sleeper.parked) {
            runnable.remove(sleeper);
            sleeper.parked = false;
            sleeper.clock = Math.min(sleeper.clock, current.clock + nanos(Cost.WAKE_UP));
            runnable.add(sleeper);
            giveWayAt = Math.min(giveWayAt, sleeper.clock + SKEW_NANOS);
            charge(Cost.UNPARK);
        }
    }
}
