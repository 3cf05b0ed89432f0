package dev.nudge.insight;

import dev.nudge.Scenario;
import dev.nudge.blueprint.Roster;
import dev.nudge.blueprint.Wiring;
import dev.nudge.engine.Engine;
import dev.nudge.run.Event;
import dev.nudge.run.Observer;
import dev.nudge.run.Settings;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.agrona.collections.Long2LongHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The longest chain of events in which each must follow the one before: in one PE's own order, or through a message. No
 * number of cores runs a model in less. Each delivery, timeout and hold counts as one, so the answer never varies.
 */
public final class CriticalPath implements Observer {
    private static final long UNKNOWN = -1;
    private static final int MOST_CORES = 256;

    /** By message in flight: the length of the chain that sent it. */
    private final Long2LongHashMap inFlight = new Long2LongHashMap(UNKNOWN);

    private long[] depth = {};
    private long[] events = {};
    private @Nullable Roster roster;

    private CriticalPath() {}

    /** Runs a model and returns its profile, as plain values. */
    public static Map<String, Object> of(Scenario scenario, Settings settings) {
        CriticalPath path = new CriticalPath();
        Engine.run(scenario, settings.onOneThread().withObserver(path));
        return path.profile();
    }

    @Override
    public void phaseStarted(Wiring wiring, long time) {
        long reached = Arrays.stream(depth).max().orElse(0);
        roster = wiring.roster();
        events = Arrays.copyOf(events, roster.size());
        depth = new long[roster.size()];
        Arrays.fill(depth, reached);
        inFlight.clear();
    }

    @Override
    public void sent(int pe, long now, long sendCount, int receiver, long arrival, Object payload) {
        // A message to oneself adds nothing to one's own order.
        if (receiver != pe) {
            inFlight.put(Event.origin(pe, sendCount), depth[pe]);
        }
    }

    @Override
    public void delivered(int pe, long now, Delivery delivery) {
        depth[pe] = Math.max(depth[pe], inFlight.remove(Event.origin(delivery.sender(), delivery.sendCount())));
        count(pe);
    }

    @Override
    public void timedOut(int pe, long now) {
        count(pe);
    }

    @Override
    public void held(int pe, long from, long to) {
        count(pe);
    }

    private void count(int pe) {
        depth[pe]++;
        events[pe]++;
    }

    private Map<String, Object> profile() {
        long work = Arrays.stream(events).sum();
        long path = Arrays.stream(depth).max().orElse(0);
        double parallelism = path == 0 ? 1 : (double) work / path;
        Map<String, Object> speedUp = new LinkedHashMap<>();
        for (int cores = 2; cores <= MOST_CORES; cores *= 2) {
            speedUp.put(Integer.toString(cores), Math.min(cores, parallelism));
        }
        Map<String, Object> profile = new LinkedHashMap<>();
        profile.put("work", work);
        profile.put("criticalPath", path);
        profile.put("parallelism", parallelism);
        profile.put("speedUp", speedUp);
        profile.put("limit", limit(work, path, parallelism));
        return profile;
    }

    private String limit(long work, long path, double parallelism) {
        if (roster == null || path == 0) {
            return "Nothing happened, so there is nothing to speed up.";
        }
        int busiest = indexOfLargest(events);
        String cause = events[busiest] >= 0.8 * path
                ? String.format(
                        Locale.ROOT,
                        "the busiest PE, %s, does %.3g%% of the work by itself",
                        roster.nameOf(busiest),
                        100.0 * events[busiest] / work)
                : "a chain of " + path + " events, ending at " + roster.nameOf(indexOfLargest(depth))
                        + ", each wait for the one before";
        return String.format(
                Locale.ROOT,
                "No number of cores can give more than %.1f times the speed of one, because %s.",
                parallelism,
                cause);
    }

    private static int indexOfLargest(long[] values) {
        return IntStream.range(0, values.length)
                .reduce((a, b) -> values[b] > values[a] ? b : a)
                .orElseThrow();
    }
}
