package dev.nudge.protocol;

import dev.nudge.blueprint.Time;
import dev.nudge.exchange.Tally;

/**
 * The safe quantum protocol: time moves in fixed steps of the least latency, with a flush barrier after each. Steps in
 * which nothing would happen are skipped, unless jumps are off.
 */
final class Quanta implements Synchroniser {
    private final Site site;
    private final boolean jumps;
    private final long quantum;
    private long end = -1;

    Quanta(Site site, boolean jumps) {
        this.site = site;
        this.jumps = jumps;
        this.quantum = site.layout().lookahead();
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
        site.partitions().forEach(partition -> partition.raiseFloor(end));
    }
}
