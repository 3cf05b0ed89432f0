package dev.nudge.engine.protocol;

import dev.nudge.engine.exchange.Tally;
import dev.nudge.engine.spec.Time;

/**
 * The safe quantum protocol: time moves in fixed steps of the least latency, with a flush barrier after each. Steps in
 * which nothing would happen are skipped, unless jumps are off.
 */
final class Quanta implements Synchroniser {
    private final ProtocolContext context;
    private final boolean jumps;
    private final long quantum;
    private long end = -1;

    Quanta(ProtocolContext context, boolean jumps) {
        this.context = context;
        this.jumps = jumps;
        this.quantum = context.layout().lookahead();
    }

    @Override
    public boolean movesInSteps() {
        return true;
    }

    @Override
    public void flushed(long flush, Tally total) {
        long from = jumps || end < 0 ? total.next() : Math.min(end, total.next());
        // A model that has lowered a latency makes the step shorter.
        end = Math.min(total.bound(), Time.plus(from - from % quantum, quantum));
        context.partitions().forEach(partition -> partition.raiseFloor(end));
    }
}
