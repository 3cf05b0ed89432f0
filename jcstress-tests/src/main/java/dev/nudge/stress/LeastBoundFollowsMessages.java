package dev.nudge.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.nudge.engine.exchange.ring.Rings;
import dev.nudge.engine.exchange.shared.BoundTree;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJ_Result;

/**
 * The least bound is never seen before the messages that it covers, though their ring is opened for them. The result is the
 * bound and the payloads received.
 */
@JCStressTest
@Outcome(
        id = {"0, 0", "0, 12"},
        expect = ACCEPTABLE,
        desc = "The bound was loaded too early to see")
@Outcome(id = "10, 12", expect = ACCEPTABLE, desc = "The bound, and all that it covers")
@Outcome(expect = FORBIDDEN, desc = "The bound overtook a message or the news of its ring")
@State
public class LeastBoundFollowsMessages {
    private final Pair pair = new Pair(new Rings(Scratch.MEMORY, 2, 2));
    private final BoundTree tree = new BoundTree(Scratch.MEMORY, 2, 2);

    @Actor
    public void writer() {
        pair.send(5);
        pair.send(7);
        pair.writer.poke(tree, Pair.WRITER, 0, 10);
    }

    @Actor
    public void reader(JJ_Result result) {
        tree.raise(Pair.READER, 20);
        result.r1 = tree.least();
        pair.reader.collect(pair);
        result.r2 = pair.payloads;
    }
}
