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

/** When all stall at once, exactly one finds that it is the last, and so calls the flush. */
@JCStressTest
@Outcome(
        id = {"true, false", "false, true"},
        expect = ACCEPTABLE,
        desc = "One was the last")
@Outcome(expect = FORBIDDEN, desc = "Nobody would call the flush")
@State
public class LastToStallKnows {
    private final FlushCall call = new FlushCall(Scratch.MEMORY, new Doorbells(Scratch.MEMORY, 2), 2);

    @Actor
    public void first(ZZ_Result result) {
        result.r1 = call.stall();
    }

    @Actor
    public void second(ZZ_Result result) {
        result.r2 = call.stall();
    }
}
