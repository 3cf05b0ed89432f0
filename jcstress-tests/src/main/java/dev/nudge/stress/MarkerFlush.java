package dev.nudge.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.nudge.Protocol;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJJ_Result;

/** The marker barrier never releases with a message in transit. See {@link Flush}. */
@JCStressTest
@Outcome(id = "5, 5, 2", expect = ACCEPTABLE, desc = "Both messages were in, and counted in the minimum")
@Outcome(expect = FORBIDDEN, desc = "Released with a message in transit, or with a stale minimum")
@State
public class MarkerFlush {
    private final Flush flush = new Flush(Protocol.Barrier.MARKERS);

    @Actor
    public void writer(JJJ_Result result) {
        flush.write(result);
    }

    @Actor
    public void reader(JJJ_Result result) {
        flush.read(result);
    }
}
