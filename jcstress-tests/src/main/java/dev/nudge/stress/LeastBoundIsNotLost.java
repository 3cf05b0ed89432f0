package dev.nudge.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.nudge.engine.exchange.shared.BoundTree;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJ_Result;

/**
 * Of two writers who raise their bounds at once, one carries the new least to the root, and is told so. The result is the
 * root, and whether anybody was told. This fails if the store to the leaf is only a release.
 */
@JCStressTest
@Outcome(id = "10, 1", expect = ACCEPTABLE, desc = "One of them raised the root")
@Outcome(expect = FORBIDDEN, desc = "Each missed the other's bound, or the root is too high")
@State
public class LeastBoundIsNotLost {
    private final BoundTree tree = new BoundTree(Scratch.MEMORY, 3, 2);
    private boolean firstRaised;
    private boolean secondRaised;

    public LeastBoundIsNotLost() {
        tree.raise(2, 30);
    }

    @Actor
    public void first() {
        firstRaised = tree.raise(0, 10);
    }

    @Actor
    public void second() {
        secondRaised = tree.raise(1, 20);
    }

    @Arbiter
    public void root(JJ_Result result) {
        result.r1 = tree.least();
        result.r2 = firstRaised || secondRaised ? 1 : 0;
    }
}
