package dev.nudge.worker;

import java.util.concurrent.atomic.AtomicLong;

/**
 * A guess at how far the JIT compiler has got with the engine, from how long this JVM has run it.
 *
 * <p>Code that is not yet optimised updates shared profile counters, so two workers run it slower than one, and take the
 * compiler's core as well. So the first workers in a JVM rehearse: they take turns, until their speed levels off. For a
 * while after that, a measurement still says more about the compiler than about the model.
 */
final class Warmth {
    private static final long WARM_ALONE_NANOS = 250_000_000;
    private static final long WARM_TOGETHER_NANOS = 600_000_000;
    private static final long SHORTEST_REHEARSAL_NANOS = 150_000_000;
    private static final long LONGEST_REHEARSAL_NANOS = 800_000_000;
    private static final int LEVEL_LEGS = 3;
    private static final double RISE = 1.1;

    private static final AtomicLong ALONE = new AtomicLong();
    private static final AtomicLong REHEARSED = new AtomicLong();
    private static final AtomicLong TOGETHER = new AtomicLong();

    private double bestRate;
    private int levelLegs;

    boolean needsRehearsal() {
        return REHEARSED.get() < LONGEST_REHEARSAL_NANOS;
    }

    /** Notes a leg, and returns whether the code for that many workers was warm when it began. */
    boolean note(Leg leg) {
        if (leg.workers() == 1) {
            return ALONE.getAndAdd(leg.nanos()) + REHEARSED.get() >= WARM_ALONE_NANOS;
        }
        if (!needsRehearsal()) {
            return TOGETHER.getAndAdd(leg.nanos()) >= WARM_TOGETHER_NANOS;
        }
        levelLegs = leg.eventsPerNano() > RISE * bestRate ? 0 : levelLegs + 1;
        bestRate = Math.max(bestRate, leg.eventsPerNano());
        if (REHEARSED.addAndGet(leg.nanos()) >= SHORTEST_REHEARSAL_NANOS && levelLegs >= LEVEL_LEGS) {
            REHEARSED.set(LONGEST_REHEARSAL_NANOS);
        }
        return false;
    }
}
