package dev.nudge.models;

import dev.nudge.Group;
import dev.nudge.Link;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Scenario;
import java.util.ArrayList;
import java.util.List;

/** A ring of processes with one token each: read from the left, hold for a random time, send to the right. */
public final class Ring implements Scenario {
    @Override
    public void build(Model model, Parameters parameters) {
        int size = parameters.integer("pes", 1024, 1, Integer.MAX_VALUE);
        long lookahead = parameters.ticks("lookahead", 1_000_000);
        double mean = parameters.ticks("mean", 1_000_000);
        model.until(1_000_000_000);

        Group pes = model.group("pe", size);
        List<Link<Long>> rightward = new ArrayList<>(size);
        for (int i = 0; i < size; i++) {
            rightward.add(model.link(pes.get(i), pes.get((i + 1) % size), lookahead));
        }
        pes.server(pe -> {
            Link<Long> left = rightward.get((pe.index() + size - 1) % size);
            Link<Long> right = rightward.get(pe.index());
            pe.send(right, pe.index());
            while (true) {
                long token = pe.readLong(left);
                pe.hold((long) (mean * pe.random().nextExponential()));
                pe.send(right, token);
            }
        });
    }
}
