package dev.nudge.models.queueing;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects the times in a file, to choose a {@link Tick} that serves them all. */
final class TickNeeds {
    private final List<Tick.Need> needs = new ArrayList<>();
    private Tick.@Nullable Need shortestDistribution;
    private boolean hasInstantService;

    /** Adds a fixed time, whose rounding matters in proportion to {@code whole}. */
    void addTime(Node node, String what, double time, double whole) {
        needs.add(new Tick.Need(node, what, time, tick -> tick.keeps(time, whole)));
    }

    void addDistribution(Node node, String what, Variate times) {
        if (times.mean() == 0) {
            hasInstantService = true;
            return;
        }
        needs.add(new Tick.Need(node, what, times.mean(), times::isServedBy));
        if (shortestDistribution == null || times.mean() < shortestDistribution.length()) {
            shortestDistribution = needs.getLast();
        }
    }

    Tick choose() {
        List<Tick.Need> all = new ArrayList<>(needs);
        Tick.Need shortest = shortestDistribution;
        if (hasInstantService && shortest != null) {
            // A service of 0 takes one tick, which must be negligible beside the other times.
            all.add(new Tick.Need(
                    shortest.node(),
                    shortest.what(),
                    shortest.length(),
                    tick -> tick.units(1) <= Tick.TOLERANCE * shortest.length()));
        }
        return Tick.serving(all);
    }
}
