package dev.nudge.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.nudge.engine.exchange.shared.Slots;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;

/**
 * A request is not lost on a writer that is going to sleep, and an appointment is never seen before the message that it
 * covers. The result is whether the request reached or woke the writer, the appointment, and the payloads received.
 */
@JCStressTest
@Outcome(
        id = {"true, 0, 0", "true, 0, 5"},
        expect = ACCEPTABLE,
        desc = "Not granted yet")
@Outcome(id = "true, 10, 5", expect = ACCEPTABLE, desc = "Granted, after the message")
@Outcome(expect = FORBIDDEN, desc = "The request was lost, or the appointment overtook the message")
@State
public class AppointmentHandshake {
    private final Pair pair = new Pair(1);
    private final Slots requests = new Slots(Scratch.MEMORY, 1, slot -> 0);
    private boolean heard;
    private boolean woke;

    @Actor
    public void writer() {
        pair.send(5);
        pair.doorbells.arm(Pair.WRITER);
        heard = requests.getAcquire(0) > 0;
        if (heard) {
            pair.writer.poke(Pair.READER, pair.pokes, 0, 10);
        }
    }

    @Actor
    public void reader(LLL_Result result) {
        pair.reader.raise(Pair.WRITER, requests, 0, 8);
        woke = pair.doorbells.ring(Pair.WRITER);
        result.r2 = pair.pokes.getAcquire(0);
        pair.reader.collect(pair);
        result.r3 = pair.payloads;
    }

    @Arbiter
    public void arbiter(LLL_Result result) {
        result.r1 = heard || woke;
    }
}
