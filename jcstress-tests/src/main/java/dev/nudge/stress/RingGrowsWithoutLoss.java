package dev.nudge.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.nudge.engine.exchange.ring.Rings;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJ_Result;

/** A reader that follows a ring into a larger segment misses nothing. The result is the payloads meanwhile, and in the end. */
@JCStressTest
@Outcome(
        id = {"0, 15", "1, 15", "15, 15"},
        expect = ACCEPTABLE,
        desc = "Whole batches, in order")
@Outcome(expect = FORBIDDEN, desc = "The reader left a segment before its end, or read a record twice")
@State
public class RingGrowsWithoutLoss {
    private final Pair pair = new Pair(new Rings(Scratch.MEMORY, 2, 2, 8, 8).declare(Pair.WRITER, Pair.READER));

    @Actor
    public void writer() {
        pair.send(1);
        pair.writer.dispatch();
        pair.send(2);
        pair.send(4);
        pair.send(8);
        pair.writer.dispatch();
    }

    @Actor
    public void reader(JJ_Result result) {
        pair.reader.collect(pair);
        result.r1 = pair.payloads;
    }

    @Arbiter
    public void afterwards(JJ_Result result) {
        pair.reader.collect(pair);
        result.r2 = pair.payloads;
    }
}
