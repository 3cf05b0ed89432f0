package dev.nudge.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJ_Result;

/** A poke is never seen before the messages that it covers. The result is the poke and the payloads received. */
@JCStressTest
@Outcome(
        id = {"0, 0", "0, 12"},
        expect = ACCEPTABLE,
        desc = "The poke was loaded too early to see")
@Outcome(id = "10, 12", expect = ACCEPTABLE, desc = "The poke, and all that it covers")
@Outcome(expect = FORBIDDEN, desc = "The poke overtook a message, or a record was torn")
@State
public class PokeFollowsMessages {
    private final Pair pair = new Pair(2);

    @Actor
    public void writer() {
        pair.send(5);
        pair.send(7);
        pair.writer.poke(Pair.READER, pair.pokes, 0, 10);
    }

    @Actor
    public void reader(JJ_Result result) {
        result.r1 = pair.pokes.getAcquire(0);
        pair.reader.collect(pair);
        result.r2 = pair.payloads;
    }
}
