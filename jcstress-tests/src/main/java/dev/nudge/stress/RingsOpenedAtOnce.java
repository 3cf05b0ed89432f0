package dev.nudge.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.nudge.engine.exchange.ring.Rings;
import dev.nudge.engine.spec.Event;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.J_Result;

/** Two workers open rings to the same reader at once, and it learns of both. The result is the payloads received. */
@JCStressTest
@Outcome(id = "12", expect = ACCEPTABLE, desc = "Both messages")
@Outcome(expect = FORBIDDEN, desc = "A ring was lost, or taken twice")
@State
public class RingsOpenedAtOnce {
    private final Pair pair = new Pair(new Rings(Scratch.MEMORY, 2, 1));

    @Actor
    public void writer() {
        pair.send(5);
        pair.writer.dispatchAll();
    }

    /** The reader is the second writer too. */
    @Actor
    public void reader() {
        pair.reader.outbox(Pair.READER).add(7, Event.route(0, 1, Event.LONG, 1), 0, 7, null);
        pair.reader.dispatchAll();
        pair.reader.collect(pair);
    }

    @Arbiter
    public void afterwards(J_Result result) {
        pair.reader.collect(pair);
        result.r1 = pair.payloads;
    }
}
