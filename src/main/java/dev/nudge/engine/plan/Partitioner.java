package dev.nudge.engine.plan;

import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.Connection;
import dev.nudge.engine.spec.LinkSpec;
import dev.nudge.engine.spec.NetworkSpec;
import dev.nudge.engine.spec.Time;
import dev.nudge.engine.spec.Wiring;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Cuts the PE graph. PEs joined by zero latency are never parted. Those joined by short latencies are kept together as
 * far as balance allows. The clusters that result are put in a line, in which neighbours are close, and the line is cut
 * into pieces of equal load.
 */
public final class Partitioner {
    /** How far above its fair share the fullest partition may be, for the sake of a better cut. */
    private static final double TOLERANCE = 1.1;

    private final Wiring wiring;
    private final float[] load;
    private final double total;

    /** A way to cut, with the least latency that it cuts, the number of links cut, and its heaviest load. */
    private record Cut(int[] partitionOf, int partitions, long lookahead, int linksCut, double heaviest) {}

    private Partitioner(Wiring wiring, float[] load) {
        this.wiring = wiring;
        this.load = load;
        double sum = 0;
        for (float share : load) {
            sum += share;
        }
        this.total = sum;
    }

    /**
     * Makes at most {@code partitions} partitions, and gives each worker a run of neighbouring ones.
     *
     * @param load each PE's expected share of the work, above zero
     */
    public static Layout cut(Wiring wiring, float[] load, int partitions, int workers, Settings settings) {
        if (partitions == 1 || load.length <= 1) {
            return new Layout(wiring, workers, new int[load.length], new int[1], settings);
        }
        Partitioner partitioner = new Partitioner(wiring, load);
        Cut cut = partitioner.best(partitions);
        double[] weights = partitioner.weights(cut.partitionOf(), cut.partitions());
        return new Layout(
                wiring,
                workers,
                cut.partitionOf(),
                split(weights.length, partition -> weights[partition], Math.min(workers, weights.length)),
                settings);
    }

    private Cut best(int wanted) {
        if (wiring.links().isEmpty() && wiring.networks().stream().allMatch(this::joinsAllWithLookahead)) {
            // One cut is as good as another, and a model of this kind may be too large to spare memory for a search.
            int partitions = Math.min(wanted, load.length);
            return new Cut(split(load.length, pe -> load[pe], partitions), partitions, 0, 0, 0);
        }
        List<Connection> connections = new ArrayList<>(wiring.links());
        connections.addAll(wiring.networks());
        connections.sort(Comparator.comparingLong(Connection::latency));

        Clusters clusters = new Clusters(load.length);
        int joined = joinUpTo(0, clusters, connections, 0);
        int partitions = Math.min(wanted, clusters.count());
        Cut best = bestLine(clusters, partitions);
        double heaviestAllowed = best.heaviest() * TOLERANCE;
        // Each pass at least doubles the shortest latency that may be cut, so there are few.
        while (joined < connections.size() && partitions > 1) {
            long shortest = Math.max(best.lookahead(), connections.get(joined).latency());
            clusters = new Clusters(clusters);
            joined = joinUpTo(Time.plus(shortest, shortest - 1), clusters, connections, joined);
            if (clusters.count() < partitions) {
                break;
            }
            Cut coarser = bestLine(clusters, partitions);
            if (coarser.heaviest() > heaviestAllowed) {
                break;
            }
            best = coarser;
        }
        return best;
    }

    private boolean joinsAllWithLookahead(NetworkSpec<?> network) {
        return network.size() == load.length && network.latency() > 0;
    }

    private static int joinUpTo(long latency, Clusters clusters, List<Connection> connections, int from) {
        int next = from;
        while (next < connections.size() && connections.get(next).latency() <= latency) {
            clusters.join(connections.get(next++));
        }
        return next;
    }

    /** The order of declaration is usually good, and keeps each worker's PEs together in memory. */
    private Cut bestLine(Clusters clusters, int partitions) {
        int[] declared = IntStream.range(0, load.length)
                .filter(pe -> clusters.of(pe) == pe)
                .toArray();
        Cut plain = cutLine(clusters, declared, partitions);
        if (plain.linksCut() <= partitions || partitions == declared.length) {
            return plain;
        }
        Cut searched = cutLine(clusters, BreadthFirst.order(wiring, clusters, declared), partitions);
        boolean better = searched.linksCut() < 0.75 * plain.linksCut()
                && searched.lookahead() >= plain.lookahead() / 2
                && searched.heaviest() <= plain.heaviest() * TOLERANCE;
        return better ? searched : plain;
    }

    private Cut cutLine(Clusters clusters, int[] line, int partitions) {
        float[] clusterLoad = clusters.weigh(load);
        int[] pieceAt = split(line.length, place -> clusterLoad[line[place]], partitions);
        int[] partitionOf = new int[load.length];
        for (int place = 0; place < line.length; place++) {
            partitionOf[line[place]] = pieceAt[place];
        }
        for (int pe = 0; pe < partitionOf.length; pe++) {
            partitionOf[pe] = partitionOf[clusters.of(pe)];
        }
        long lookahead = Time.NEVER;
        int linksCut = 0;
        for (LinkSpec<?> link : wiring.links()) {
            if (partitionOf[link.sender()] != partitionOf[link.receiver()]) {
                lookahead = Math.min(lookahead, link.latency());
                linksCut++;
            }
        }
        for (var network : wiring.networks()) {
            int first = network.first();
            if (IntStream.range(first, first + network.size()).anyMatch(pe -> partitionOf[pe] != partitionOf[first])) {
                lookahead = Math.min(lookahead, network.latency());
            }
        }
        double heaviest = Arrays.stream(weights(partitionOf, partitions)).max().orElse(total);
        return new Cut(partitionOf, partitions, lookahead, linksCut, heaviest);
    }

    private double[] weights(int[] partitionOf, int partitions) {
        double[] weights = new double[partitions];
        for (int pe = 0; pe < partitionOf.length; pe++) {
            weights[partitionOf[pe]] += load[pe];
        }
        return weights;
    }

    /** Splits a line into pieces of about equal weight, none empty. Returns the piece at each place. */
    private static int[] split(int length, IntToDoubleFunction weightAt, int pieces) {
        int[] pieceAt = new int[length];
        double remaining = IntStream.range(0, length).mapToDouble(weightAt).sum();
        double filled = 0;
        int piece = 0;
        for (int place = 0; place < length; place++) {
            int piecesLeft = pieces - piece;
            boolean full = filled + weightAt.applyAsDouble(place) / 2 > remaining / piecesLeft;
            if (piecesLeft > 1 && filled > 0 && (full || length - place < piecesLeft)) {
                piece++;
                remaining -= filled;
                filled = 0;
            }
            filled += weightAt.applyAsDouble(place);
            pieceAt[place] = piece;
        }
        return pieceAt;
    }
}
