package dev.nudge.models.queueing.time;

import dev.nudge.models.queueing.document.Node;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects the times in a file, to choose a {@link Tick} that serves them all. */
public final class TickNeeds {
    private final List<Tick.Need> needs = new ArrayList<>();
    private Tick.@Nullable Need shortestDistribution;
    private boolean hasInstantStep;

    /** Adds a fixed time, whose rounding matters in proportion to {@code whole}. */
    public void addTime(Node node, String what, double time, double whole) {
        needs.add(new Tick.Need(node, what, time, tick -> tick.keeps(time, whole)));
    }

    public void addDistribution(Node node, String what, Variate times) {
        if (times.mean() == 0) {
            addInstantStep();
            return;
        }
        needs.add(new Tick.Need(node, what, times.mean(), times::isServedBy));
        if (shortestDistribution == null || times.mean() < shortestDistribution.length()) {
            shortestDistribution = needs.getLast();
        }
    }

    /** Notes that something takes no time in the file and one tick in the run, which must then be negligible. */
    public void addInstantStep() {
        hasInstantStep = true;
    }

    public Tick choose() {
        List<Tick.Need> all = new ArrayList<>(needs);
        Tick.Need shortest = shortestDistribution;
        if (hasInstantStep && shortest != null) {
            all.add(new Tick.Need(
                    shortest.node(),
                    shortest.what(),
                    shortest.length(),
                    tick -> tick.units(1) <= Tick.TOLERANCE * shortest.length()));
        }
        return Tick.serving(all);
    }
}
