package dev.nudge.engine.protocol;

import dev.nudge.engine.run.result.Counter;
import dev.nudge.engine.run.result.PhaseReport;
import org.agrona.collections.Int2ObjectHashMap;

/** The pokes that one worker's PEs considered and sent. A poke for a whole partition is put down to its first PE. */
public final class PokeCounts {
    private static final int CONSIDERED = 0;
    private static final int SENT = 1;

    private final Int2ObjectHashMap<long[]> byPe = new Int2ObjectHashMap<>();

    public void addTo(PhaseReport report) {
        byPe.forEach((pe, counts) -> {
            report.add(pe, Counter.POKES_CONSIDERED, counts[CONSIDERED]);
            report.add(pe, Counter.POKES_SENT, counts[SENT]);
        });
    }

    void considered(int pe, boolean sent) {
        long[] counts = byPe.computeIfAbsent(pe, (int _) -> new long[2]);
        counts[CONSIDERED]++;
        counts[SENT] += sent ? 1 : 0;
    }
}
