package dev.nudge.engine.plan.graph;

import dev.nudge.engine.plan.graph.Bisection.Balance;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.run.settings.Threshold;
import java.util.Arrays;

/** Bisects a graph afresh: coarsens it, grows a side from several seeds, and refines the best at each finer level. */
final class Bisector {
    private static final Threshold COARSEST = new Threshold("vertices bisected without coarsening", 48, 2);
    private static final int SEEDS = 4;

    private final int coarsest;
    private final int attempts;

    /** @param attempts how many times to coarsen and bisect each graph, of which the best is kept */
    Bisector(int attempts, Settings settings) {
        this.coarsest = COARSEST.intIn(settings);
        this.attempts = attempts;
    }

    /** Returns the side of each vertex. */
    int[] bisect(Graph graph, Balance balance) {
        Bisection best = bisect(graph, balance, 0, 0);
        for (int attempt = 1; attempt < attempts; attempt++) {
            Bisection other = bisect(graph, balance, 0, attempt);
            best = other.beats(best) ? other : best;
        }
        return best.sides();
    }

    private Bisection bisect(Graph graph, Balance balance, double slack, int attempt) {
        int start = (int) ((long) graph.size() * attempt / attempts);
        if (graph.size() > coarsest) {
            Coarsening step = new Coarsening(graph, coarsest, start);
            if (step.shrinks()) {
                Graph coarse = step.coarse();
                Bisection rough = bisect(coarse, balance, coarse.totalLoad / coarse.size() / 2, attempt);
                return new Bisection(graph, step.project(rough.sides()), balance, slack).refine();
            }
        }
        Bisection best = grow(graph, start, balance, slack);
        int seeds = Math.min(SEEDS, graph.size() / 2);
        for (int seed = 1; seed < seeds; seed++) {
            Bisection other = grow(graph, (start + graph.size() / seeds * seed) % graph.size(), balance, slack);
            best = other.beats(best) ? other : best;
        }
        return best;
    }

    /** Side 1 starts overloaded, so refinement moves the seed's best neighbours across until the sides balance. */
    private static Bisection grow(Graph graph, int seed, Balance balance, double slack) {
        int[] sideOf = new int[graph.size()];
        Arrays.fill(sideOf, 1);
        sideOf[seed] = 0;
        return new Bisection(graph, sideOf, balance, slack).refine();
    }
}
