package dev.nudge.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.nudge.engine.spec.Event;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJ_Result;

/** An object that travels beside the ring is there when its record is, with all that was written to it. */
@JCStressTest
@Outcome(
        id = {"0, 0", "1, 42"},
        expect = ACCEPTABLE,
        desc = "Not yet, or whole")
@Outcome(expect = FORBIDDEN, desc = "The record came before the object's contents")
@State
public class ObjectArrivesWhole {
    private final Pair pair = new Pair(1);
    private final long[] contents = new long[1];

    @Actor
    public void writer() {
        contents[0] = 42;
        pair.writer.outbox(Pair.READER).add(5, Event.route(0, 1, Event.OBJECT, 1), 0, 0, contents);
        pair.writer.dispatch();
    }

    @Actor
    public void reader(JJ_Result result) {
        pair.reader.collect(pair);
        result.r1 = pair.messages;
        result.r2 = pair.payloads;
    }
}
