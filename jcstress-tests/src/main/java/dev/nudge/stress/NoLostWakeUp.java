package dev.nudge.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.nudge.engine.exchange.shared.Doorbells;
import dev.nudge.engine.exchange.shared.Slots;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/**
 * No wake-up is lost between a last look and sleep. The result is whether the sleeper saw the poke and whether the waker
 * saw the sleeper. This fails if either fence is taken out of {@link Doorbells}.
 */
@JCStressTest
@Outcome(
        id = {"true, false", "false, true", "true, true"},
        expect = ACCEPTABLE,
        desc = "One saw the other")
@Outcome(id = "false, false", expect = FORBIDDEN, desc = "The sleeper would sleep through the poke")
@State
public class NoLostWakeUp {
    private final Doorbells doorbells = new Doorbells(Scratch.MEMORY, 1);
    private final Slots slots = new Slots(Scratch.MEMORY, 1, slot -> 0);

    @Actor
    public void sleeper(ZZ_Result result) {
        doorbells.arm(0);
        result.r1 = slots.getAcquire(0) > 0;
    }

    @Actor
    public void waker(ZZ_Result result) {
        slots.raiseRelease(0, 10);
        result.r2 = doorbells.ring(0);
    }
}
