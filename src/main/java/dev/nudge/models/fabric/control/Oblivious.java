package dev.nudge.models.fabric.control;

import dev.nudge.fabric.Balancer;
import dev.nudge.fabric.Flow;

/** Takes every path in turn, from a new random start in each round, whatever becomes of the packets. */
public final class Oblivious implements Balancer {
    private final Flow flow;
    private final int paths;
    private int path;
    private int leftInRound;

    public Oblivious(Flow flow) {
        this.flow = flow;
        paths = flow.paths();
    }

    @Override
    public int nextPath() {
        if (leftInRound == 0) {
            leftInRound = paths;
            path = flow.random().nextInt(paths);
        }
        leftInRound--;
        path = path + 1 == paths ? 0 : path + 1;
        return path;
    }
}
