package dev.nudge.models.fabric.network;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.collections.LongArrayList;

/** The flows that one host has finished sending, with no object for each. */
public final class FlowLog {
    private static final int WORDS = 6;

    private final LongArrayList words = new LongArrayList();

    /** A finished flow, with its times in picoseconds. {@code ideal} is its {@link FabricSettings#idealTime}. */
    public record Entry(
            long id, int source, int target, long bytes, long start, long finish, long ideal, long retransmitted) {
        public double slowdown() {
            return (double) (finish - start) / ideal;
        }
    }

    void add(Sender sender, long finish) {
        for (long word :
                new long[] {sender.flow, sender.target, sender.bytes, sender.startedAt, finish, sender.retransmitted}) {
            words.addLong(word);
        }
    }

    /** The numbers under which its host sent them. */
    IntStream numbers() {
        return IntStream.range(0, words.size() / WORDS).map(flow -> (int) words.getLong(flow * WORDS));
    }

    Stream<Entry> entries(Fabric fabric, int source) {
        return IntStream.range(0, words.size() / WORDS).mapToObj(flow -> {
            int at = flow * WORDS;
            int target = (int) words.getLong(at + 1);
            long bytes = words.getLong(at + 2);
            return new Entry(
                    fabric.workload.id(source, (int) words.getLong(at)),
                    source,
                    target,
                    bytes,
                    words.getLong(at + 3),
                    words.getLong(at + 4),
                    fabric.settings.idealTime(source, target, bytes),
                    words.getLong(at + 5));
        });
    }
}
