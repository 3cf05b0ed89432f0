package dev.nudge.perf;

import dev.nudge.text.Keywords;
import java.util.SplittableRandom;
import umontreal.ssj.simevents.Event;
import umontreal.ssj.simevents.Simulator;
import umontreal.ssj.simevents.eventlist.Henriksen;

/** A {@link Shape} on SSJ's fastest event list. Prints events per second. */
public final class SsjPhold {
    private SsjPhold() {}

    public static void main(String[] args) {
        Shape shape = Keywords.parse("the shape", args[0], Shape.values());
        long events = shape == Shape.LARGE ? 1_000_000 : 6_000_000;
        SplittableRandom random = new SplittableRandom(1);
        Simulator simulator = new Simulator(new Henriksen());
        simulator.init();
        long[] done = {0};
        for (int message = 0; message < shape.pes * shape.population; message++) {
            int home = message / shape.population;
            new Event(simulator) {
                private int pe = home;

                @Override
                public void actions() {
                    pe = shape.target(pe, random);
                    schedule((double) (shape.lookahead + shape.delay(random)));
                    if (++done[0] == events) {
                        simulator.stop();
                    }
                }
            }.schedule((double) (shape.lookahead + shape.delay(random)));
        }
        long began = System.nanoTime();
        simulator.start();
        System.out.println(Math.round(1e9 * events / (System.nanoTime() - began)));
    }
}
