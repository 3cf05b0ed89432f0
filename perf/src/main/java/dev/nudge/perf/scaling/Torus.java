package dev.nudge.perf.scaling;

import dev.nudge.Context;
import dev.nudge.Group;
import dev.nudge.Link;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Four tokens for each PE of a square torus, each passed to a random neighbour after a random delay. */
public final class Torus implements Scenario {
    private static final int SIDES = 4;
    private static final long LATENCY = 1000;

    @Override
    public void build(Model model, Parameters parameters) {
        int side = parameters.integer("side", 256);
        Group pes = model.group("pe", side * side);
        List<Link<Long>> links = new ArrayList<>();
        for (int pe = 0; pe < pes.size(); pe++) {
            for (int step : new int[] {1, side - 1}) {
                links.add(model.link(pes.get(pe), pes.get(pe / side * side + (pe + step) % side), LATENCY));
                links.add(model.link(pes.get(pe), pes.get((pe + step * side) % pes.size()), LATENCY));
            }
        }
        pes.<Long>handler(pe -> IntStream.range(0, SIDES).forEach(_ -> rest(pe)), (pe, message) -> {
            if (message.isTimer()) {
                pe.send(links.get(SIDES * pe.index() + pe.random().nextInt(SIDES)), 0L);
            } else {
                rest(pe);
            }
        });
    }

    private static void rest(Context pe) {
        pe.timer(1 + (long) (LATENCY * pe.random().nextExponential()), 0L);
    }
}
