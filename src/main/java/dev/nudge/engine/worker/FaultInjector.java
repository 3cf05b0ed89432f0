package dev.nudge.engine.worker;

import dev.nudge.engine.run.settings.Disturbance;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;

/** Visits a {@link Disturbance} on one worker. */
final class FaultInjector {
    private static final int LONGEST_STALL_NANOS = 200_000;

    private final Disturbance disturbance;
    private final SplittableRandom random;

    FaultInjector(Disturbance disturbance, int worker, long time) {
        this.disturbance = disturbance;
        this.random = new SplittableRandom(disturbance.seed() * 1031 + worker + time * 7919);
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

    boolean wantsReplan() {
        return random.nextDouble() < disturbance.replans();
    }

    int slice() {
        return 1 + random.nextInt(1 << random.nextInt(10));
    }
}
