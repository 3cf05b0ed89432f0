package dev.nudge.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJJ_Result;

/**
 * A null that the writer cancels as the reader takes it goes one way only, and the later one always arrives. The result
 * is the nulls cancelled, the nulls delivered, and the bound reached.
 */
@JCStressTest
@Outcome(
        id = {"1, 1, 20", "0, 2, 20"},
        expect = ACCEPTABLE,
        desc = "Cancelled, or taken")
@Outcome(expect = FORBIDDEN, desc = "Both, neither, or the later null was lost")
@State
public class NullIsTakenOrCancelled {
    private final Pair pair = new Pair(1);
    private final long first = pair.writer.sendNull(Pair.READER, 0, 10);

    public NullIsTakenOrCancelled() {
        pair.writer.dispatch();
    }

    @Actor
    public void writer(JJJ_Result result) {
        result.r1 = pair.writer.outbox(Pair.READER).cancel(first) ? 1 : 0;
        pair.writer.sendNull(Pair.READER, 0, 20);
        pair.writer.dispatch();
    }

    @Actor
    public void reader() {
        pair.reader.collect(pair);
    }

    @Arbiter
    public void arbiter(JJJ_Result result) {
        pair.writer.dispatch();
        pair.reader.collect(pair);
        result.r2 = pair.nulls;
        result.r3 = pair.bound;
    }
}
