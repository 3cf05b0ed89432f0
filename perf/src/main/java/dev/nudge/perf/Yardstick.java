package dev.nudge.perf;

import dev.nudge.text.Keywords;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SplittableRandom;

/** A {@link Shape} as a bare loop over the JDK's priority queue, on one thread. Prints events per second. */
public final class Yardstick {
    private record Due(long time, int pe) implements Comparable<Due> {
        @Override
        public int compareTo(Due other) {
            return Long.compare(time, other.time);
        }
    }

    private Yardstick() {}

    public static void main(String[] args) {
        Shape shape = Keywords.parse("the shape", args[0], Shape.values());
        int events = shape == Shape.LARGE ? 3_000_000 : shape == Shape.TIGHT ? 15_000_000 : 10_000_000;
        SplittableRandom[] streams = new SplittableRandom(1).splits(shape.pes).toArray(SplittableRandom[]::new);
        Queue<Due> pending = new PriorityQueue<>();
        for (int message = 0; message < shape.pes * shape.population; message++) {
            int pe = message / shape.population;
            pending.add(new Due(shape.lookahead + shape.delay(streams[pe]), pe));
        }
        long began = System.nanoTime();
        for (int left = events; left > 0; left--) {
            Due due = pending.remove();
            int target = shape.target(due.pe, streams[due.pe]);
            pending.add(new Due(due.time + shape.lookahead + shape.delay(streams[due.pe]), target));
        }
        System.out.println(Math.round(1e9 * events / (System.nanoTime() - began)));
    }
}
