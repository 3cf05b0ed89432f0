package dev.nudge.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.nudge.engine.exchange.FlushCall;
import dev.nudge.engine.exchange.shared.Doorbells;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** Two woken workers go back to sleep at once. The result is whether each put off the flush for the other. */
@JCStressTest
@Outcome(
        id = {"false, false", "true, false", "false, true"},
        expect = ACCEPTABLE,
        desc = "One calls the flush")
@Outcome(id = "true, true", expect = FORBIDDEN, desc = "Both would sleep for ever")
@State
public class PutOffFlushIsCalled {
    private final Doorbells doorbells = new Doorbells(Scratch.MEMORY, 2);
    private final FlushCall call = new FlushCall(Scratch.MEMORY, doorbells, 2);

    public PutOffFlushIsCalled() {
        doorbells.arm(0);
        doorbells.arm(1);
        doorbells.ringAll();
    }

    @Actor
    public void first(ZZ_Result result) {
        doorbells.arm(0);
        result.r1 = call.anyWaking();
    }

    @Actor
    public void second(ZZ_Result result) {
        doorbells.arm(1);
        result.r2 = call.anyWaking();
    }
}
