package dev.nudge.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** Whoever empties a full ring rings its writer's doorbell. The result is whether the reader read, and whether it rang. */
@JCStressTest
@Outcome(
        id = {"false, false", "true, true"},
        expect = ACCEPTABLE,
        desc = "Too early, or both")
@Outcome(expect = FORBIDDEN, desc = "A writer that waits for room would sleep on")
@State
public class FullRingWakesWriter {
    private final Pair pair = new Pair(1);

    @Actor
    public void writer() {
        pair.send(5);
        pair.send(7);
        pair.writer.dispatch();
    }

    @Actor
    public void reader(ZZ_Result result) {
        result.r1 = pair.reader.collect(pair);
        result.r2 = pair.reader.dispatch();
    }
}
