package dev.nudge.engine.plan.graph;

import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.run.settings.Threshold;
import java.util.Arrays;

/**
 * Cuts a graph into parts of about equal load, with little weight on the edges between them. A large graph is coarsened
 * once, divided by recursive bisection, and refined at each level on the way back. The same input gives the same cut.
 *
 * <p>Loads and weights must be above zero, and there must be at least two parts and a vertex for each.
 */
public final class Multilevel {
    private static final Threshold VERTICES_PER_PART = new Threshold("coarse vertices for each part", 128, 2);

    /** A graph in many parts is bisected several times over, as long as that visits no more edges than this. */
    private static final Threshold EDGES_RETRIED = new Threshold("edges spent on further bisections", 16_384, 0);

    private static final int MOST_ATTEMPTS = 4;

    private final int parts;
    private final double mostLoad;
    private final Settings settings;

    private record Level(int[] partOf, boolean[] mayBorder) {}

    private Multilevel(Graph graph, int parts, Settings settings) {
        this.parts = parts;
        this.mostLoad = mostLoad(graph.totalLoad, parts);
        this.settings = settings;
    }

    /** Returns the part of each vertex. No part is empty, and parts with near numbers are near in the graph. */
    public static int[] cut(Graph graph, int parts, Settings settings) {
        return new Multilevel(graph, parts, settings).cut(graph).partOf();
    }

    /** Restores the balance of a cut whose loads have changed, by moving its boundaries. */
    public static int[] rebalance(Graph graph, int[] previous, int parts) {
        return RecursiveBisection.rebalance(graph, previous, parts, mostLoad(graph.totalLoad, parts));
    }

    /** The load that a part should not exceed: 2% above the mean for two parts, and 3% for more. */
    public static double mostLoad(double totalLoad, int parts) {
        return totalLoad / parts * (parts == 2 ? 1.02 : 1.03);
    }

    private Level cut(Graph graph) {
        long goal = parts * VERTICES_PER_PART.in(settings);
        // One bisection coarsens for itself, and refines better than the greedy method does.
        if (parts > 2 && graph.size() > goal) {
            Coarsening step = new Coarsening(graph, (int) goal, 0);
            Graph coarse = step.shrinks() ? step.coarse() : graph;
            if (coarse != graph && coarse.size() >= parts) {
                Level rough = cut(coarse);
                return refine(graph, new Level(step.project(rough.partOf()), step.project(rough.mayBorder())));
            }
        }
        int[] partOf = RecursiveBisection.cut(graph, parts, mostLoad, new Bisector(attempts(graph), settings));
        boolean[] mayBorder = new boolean[graph.size()];
        Arrays.fill(mayBorder, true);
        Level level = new Level(partOf, mayBorder);
        return parts == 2 ? level : refine(graph, level);
    }

    /** A graph so small that its seeds cover it gets one attempt. */
    private int attempts(Graph graph) {
        long affordable = EDGES_RETRIED.in(settings) / (graph.firstEdge[graph.size()] + 1);
        return Math.clamp(Math.min(affordable, graph.size() / 32), 1, MOST_ATTEMPTS);
    }

    private Level refine(Graph graph, Level level) {
        new GreedyRefinement(graph, level.partOf(), level.mayBorder(), parts, mostLoad).refine();
        return level;
    }
}
