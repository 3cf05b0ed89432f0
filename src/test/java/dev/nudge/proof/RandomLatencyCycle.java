package dev.nudge.proof;

import dev.nudge.Context;
import dev.nudge.Group;
import dev.nudge.Link;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Clocked PEs that all raise their latencies at one time, and all lower them at another, to the declared value or below.
 * Only these links limit how far a worker may run ahead, and every message takes the least time, so a bound that rests on
 * an outdated latency shows at once.
 */
record RandomLatencyCycle(long seed) implements Scenario {
    @Override
    public void build(Model model, Parameters parameters) {
        SplittableRandom random = new SplittableRandom(seed);
        Group pes = model.group("pe", random.nextInt(4, 8));
        long declared = random.nextInt(1, 8);
        long low = random.nextInt(4) == 0 ? 1 : declared;
        long high = declared + random.nextInt(8, 16);
        long period = random.nextInt(4, 8);
        long cycle = random.nextInt(50, 90);
        long raisedFrom = random.nextInt(4) == 0 ? cycle / 2 : 0;
        List<List<Link<Long>>> outputs = new ArrayList<>();
        for (int from = 0; from < pes.size(); from++) {
            outputs.add(new ArrayList<>());
            for (int count = 0; count < 5; count++) {
                outputs.getLast().add(model.link(pes.get(from), pes.get(random.nextInt(pes.size())), declared));
            }
        }
        model.until(2 * cycle);
        pes.<Long>handler(pe -> pe.timer(0, declared), (pe, message) -> {
            if (message.isTimer()) {
                long latency = (pe.now() + raisedFrom) % cycle < cycle / 2 ? high : low;
                tick(pe, outputs.get(pe.index()), message.longValue(), latency);
                pe.timer(1 + pe.random().nextLong(2 * period), latency);
            }
        });
    }

    private static void tick(Context pe, List<Link<Long>> outputs, long oldLatency, long latency) {
        if (latency != oldLatency) {
            outputs.forEach(link -> pe.setLatency(link, latency));
        }
        pe.send(outputs.get(pe.random().nextInt(outputs.size())), pe.now());
    }
}
