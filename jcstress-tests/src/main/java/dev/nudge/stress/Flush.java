package dev.nudge.stress;

import dev.nudge.Protocol;
import dev.nudge.engine.exchange.FlushBarrier;
import dev.nudge.engine.exchange.Tally;
import dev.nudge.engine.exchange.TallySlots;
import org.openjdk.jcstress.infra.results.JJJ_Result;

/** Two parties go through a barrier, the writer with more messages than the ring holds. The earliest is sent last. */
final class Flush {
    private static final long OWN_NEXT = 100;

    private final Pair pair = new Pair(1);
    private final FlushBarrier writer;
    private final FlushBarrier reader;

    Flush(Protocol.Barrier kind) {
        TallySlots slots = FlushBarrier.slotsFor(kind, Scratch.MEMORY, 2);
        writer = FlushBarrier.of(kind, Pair.WRITER, 2, slots, pair.doorbells, pair.writer);
        reader = FlushBarrier.of(kind, Pair.READER, 2, slots, pair.doorbells, pair.reader);
    }

    /** Records the earliest event that the writer was told of. */
    void write(JJJ_Result result) {
        pair.send(7);
        pair.send(5);
        writer.arrive();
        Tally total;
        do {
            total = writer.poll(new Tally(pair.writer.balance(), OWN_NEXT, OWN_NEXT));
            pair.writer.dispatch();
        } while (total == null);
        result.r1 = total.next();
    }

    /** Records the earliest event that the reader was told of, and the messages that it had when it was released. */
    void read(JJJ_Result result) {
        reader.arrive();
        Tally total;
        do {
            pair.reader.collect(pair);
            total = reader.poll(new Tally(pair.reader.balance(), Math.min(OWN_NEXT, pair.earliest), OWN_NEXT));
        } while (total == null);
        result.r2 = total.next();
        result.r3 = pair.messages;
    }
}
