package dev.nudge.models.queueing.general;

import dev.nudge.RandomStream;
import dev.nudge.models.queueing.spec.Chances;
import dev.nudge.models.queueing.spec.StationSpec.Routing;
import dev.nudge.models.queueing.spec.Treatment;
import java.util.Arrays;
import java.util.List;

/** Chooses among the stations in one {@code next}. */
final class Router {
    /** For {@link #choose}, when every station may be chosen. */
    static final int NONE = -1;

    private final Routing routing;
    private final List<Station> targets;
    private final double[] weights;

    /** The sum of the weights up to and including each. */
    private final double[] cumulative;

    private final double leaving;

    /** For round-robin: how far each station is behind its share of the turns. */
    private final double[] credit;

    Router(Routing routing, Treatment treatment, List<Station> stations) {
        this.routing = routing;
        this.targets = treatment.routes().stream()
                .map(route -> stations.get(route.station()))
                .toList();
        this.weights = treatment.routes().stream()
                .mapToDouble(Treatment.Route::probability)
                .toArray();
        this.cumulative = weights.clone();
        for (int i = 1; i < cumulative.length; i++) {
            cumulative[i] += cumulative[i - 1];
        }
        this.leaving = treatment.leaving();
        this.credit = new double[weights.length];
    }

    int size() {
        return targets.size();
    }

    Station target(int index) {
        return targets.get(index);
    }

    /** Whether a customer leaves the network, and goes to none of the stations. */
    boolean leaves(RandomStream random) {
        return targets.isEmpty() || (leaving > Chances.ROUNDING && random.nextDouble() < leaving);
    }

    /** The index of a station other than {@code avoided}, unless that is the only one. */
    int choose(RandomStream random, int avoided) {
        if (targets.size() == 1) {
            return 0;
        }
        return switch (routing) {
            case RANDOM, FORK -> byChance(random, avoided);
            case ROUND_ROBIN -> inTurn(avoided);
            case SHORTEST_QUEUE -> shortest(random, avoided);
            case TWO_CHOICES -> shorterOfTwo(random, avoided);
        };
    }

    /** Draws a point along the weights, with the avoided one cut out. */
    private int byChance(RandomStream random, int avoided) {
        double cut = avoided == NONE ? 0 : weights[avoided];
        double point = random.nextDouble() * (cumulative[cumulative.length - 1] - cut);
        if (avoided != NONE && point >= cumulative[avoided] - cut) {
            point += cut;
        }
        int found = Arrays.binarySearch(cumulative, point);
        return Math.min(found < 0 ? -found - 1 : found + 1, cumulative.length - 1);
    }

    /** Each turn adds to every credit by weight, and the highest pays for the turn. That spreads unequal shares evenly. */
    private int inTurn(int avoided) {
        int best = NONE;
        double total = 0;
        for (int i = 0; i < credit.length; i++) {
            // Equal weights become exactly 1, so that rounding cannot change their order.
            double weight = weights[i] / weights[0];
            credit[i] += weight;
            total += weight;
            if (i != avoided && (best == NONE || credit[i] > credit[best])) {
                best = i;
            }
        }
        credit[best] -= total;
        return best;
    }

    private int shortest(RandomStream random, int avoided) {
        int best = NONE;
        int ties = 0;
        for (int i = 0; i < weights.length; i++) {
            if (i == avoided) {
                continue;
            }
            if (best == NONE || load(i) < load(best)) {
                best = i;
                ties = 1;
            } else if (load(i) == load(best) && random.nextInt(++ties) == 0) {
                best = i;
            }
        }
        return best;
    }

    private int shorterOfTwo(RandomStream random, int avoided) {
        int first = byChance(random, avoided);
        int second = byChance(random, first);
        return second != avoided && load(second) < load(first) ? second : first;
    }

    private double load(int index) {
        return targets.get(index).load() / weights[index];
    }
}
