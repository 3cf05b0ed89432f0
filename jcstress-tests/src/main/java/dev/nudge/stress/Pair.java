package dev.nudge.stress;

import dev.nudge.engine.exchange.ring.Recipient;
import dev.nudge.engine.exchange.ring.RingEndpoints;
import dev.nudge.engine.exchange.ring.Rings;
import dev.nudge.engine.exchange.shared.Doorbells;
import dev.nudge.engine.exchange.shared.Slots;
import dev.nudge.engine.spec.Event;

/** Two workers with a ring from the writer to the reader, and what the reader has received. */
final class Pair implements Recipient {
    static final int WRITER = 0;
    static final int READER = 1;

    final Doorbells doorbells = new Doorbells(Scratch.MEMORY, 2);
    final Slots pokes = new Slots(Scratch.MEMORY, 1, slot -> 0);
    final RingEndpoints writer;
    final RingEndpoints reader;

    int messages;
    long payloads;
    long earliest = Long.MAX_VALUE;
    int nulls;
    long bound;

    Pair(int ringCapacity) {
        this(new Rings(Scratch.MEMORY, 2, ringCapacity).declare(WRITER, READER));
    }

    Pair(Rings rings) {
        writer = new RingEndpoints(WRITER, rings, doorbells);
        reader = new RingEndpoints(READER, rings, doorbells);
    }

    /** Sends a message whose payload is its time. */
    void send(long time) {
        writer.outbox(READER).add(time, Event.route(0, 1, Event.LONG, 1), 0, time, null);
    }

    @Override
    public void message(long time, long route, long origin, long payload, Object object) {
        messages++;
        payloads += object instanceof long[] contents ? contents[0] : payload;
        earliest = Math.min(earliest, time);
    }

    @Override
    public void nullMessage(int channel, long time) {
        nulls++;
        bound = Math.max(bound, time);
    }
}
