package dev.nudge.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.nudge.engine.exchange.shared.Slots;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJ_Result;

/** Two loads of a slot never see it fall, even when the writer offers a lower time. */
@JCStressTest
@Outcome(
        id = {"0, 0", "0, 10", "0, 20", "10, 10", "10, 20", "20, 20"},
        expect = ACCEPTABLE,
        desc = "It only rises")
@Outcome(expect = FORBIDDEN, desc = "It went back")
@State
public class PokeNeverGoesBack {
    private final Slots slots = new Slots(Scratch.MEMORY, 1, slot -> 0);

    @Actor
    public void writer() {
        slots.raiseRelease(0, 10);
        slots.raiseRelease(0, 20);
        slots.raiseRelease(0, 15);
    }

    @Actor
    public void reader(JJ_Result result) {
        result.r1 = slots.getAcquire(0);
        result.r2 = slots.getAcquire(0);
    }
}
