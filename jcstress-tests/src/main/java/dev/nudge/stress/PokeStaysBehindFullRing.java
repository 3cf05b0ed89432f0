package dev.nudge.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJ_Result;

/** With room for one record, the poke stops at the message held back. The result is the poke and the payloads received. */
@JCStressTest
@Outcome(
        id = {"0, 0", "0, 5", "0, 12"},
        expect = ACCEPTABLE,
        desc = "The poke was loaded too early to see")
@Outcome(
        id = {"7, 5", "7, 12"},
        expect = ACCEPTABLE,
        desc = "The poke stopped at the message held back")
@Outcome(id = "10, 12", expect = ACCEPTABLE, desc = "The reader made room in time")
@Outcome(expect = FORBIDDEN, desc = "The poke passed a message that had not been handed over")
@State
public class PokeStaysBehindFullRing {
    private final Pair pair = new Pair(1);

    @Actor
    public void writer() {
        pair.send(5);
        pair.send(7);
        pair.writer.poke(Pair.READER, pair.pokes, 0, 10);
        pair.writer.poke(Pair.READER, pair.pokes, 0, 10);
    }

    @Actor
    public void reader(JJ_Result result) {
        pair.reader.collect(pair);
        result.r1 = pair.pokes.getAcquire(0);
        pair.reader.collect(pair);
        result.r2 = pair.payloads;
    }
}
