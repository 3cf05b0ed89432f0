package dev.nudge.engine.reference;

import dev.nudge.engine.context.Envelope;
import dev.nudge.engine.spec.Event;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** Something that is to happen. All the messages of a moment arrive before any process takes its turn in it. */
sealed interface Entry {
    /** The documented order. */
    Comparator<Entry> ORDER = Comparator.comparingLong(Entry::time)
            .thenComparingInt(Entry::step)
            .thenComparing(entry -> entry instanceof Turn)
            .thenComparingInt(Entry::pe)
            .thenComparingLong(Entry::number);

    long time();

    int step();

    int pe();

    long number();

    /** A message or timer from a PE, numbered by that PE's send count. */
    record Arrival(
            long time,
            long route,
            long origin,
            long payload,
            @Nullable Object object) implements Entry {
        @Override
        public int step() {
            return Event.step(route);
        }

        @Override
        public int pe() {
            return Event.sender(origin);
        }

        @Override
        public long number() {
            return Event.sendCount(origin);
        }

        void copyTo(Envelope<Object> envelope) {
            envelope.fill(time, route, origin, payload, object);
        }
    }

    /** A process's turn to run. A process has at most one in the queue. */
    record Turn(long time, int step, int pe) implements Entry {
        @Override
        public long number() {
            return 0;
        }
    }
}
