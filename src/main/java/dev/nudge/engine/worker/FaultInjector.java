package dev.nudge.engine.worker;

import dev.nudge.engine.run.settings.Disturbance;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;

/** Applies a {@link Disturbance} to one worker. */
final class FaultInjector {
    private static final int LONGEST_STALL_NANOS = 200_000;

    private final Disturbance disturbance;
    private final SplittableRandom random;
    private final double replanChance;
    private boolean wantsReplan;

    /** {@code layoutNumber} counts the phase's layouts from 1. Each makes the next less likely, since layouts are costly. */
    FaultInjector(Disturbance disturbance, int worker, int workers, int layoutNumber) {
        this.disturbance = disturbance;
        this.random = new SplittableRandom(disturbance.seed() * 1031 + worker + layoutNumber * 7919L);
        this.replanChance = disturbance.replans() / workers / layoutNumber;
    }

    /** It may use up the permit of a doorbell, so it must not be called between arming and parking. */
    void perhapsStall() {
        if (random.nextDouble() < disturbance.stalls()) {
            LockSupport.parkNanos(random.nextInt(LONGEST_STALL_NANOS));
        }
    }

    boolean delaysPokes() {
        return random.nextDouble() < disturbance.latePokes();
    }

    /** Called after each slice of work. Returns whether the epoch is to end here, for a new layout. */
    boolean perhapsReplan() {
        wantsReplan |= random.nextDouble() < replanChance;
        return wantsReplan;
    }

    boolean wantsReplan() {
        return wantsReplan;
    }

    int slice() {
        return 1 + random.nextInt(1 << random.nextInt(10));
    }
}
