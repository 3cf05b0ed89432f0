package dev.nudge.tools.trace;

import dev.nudge.Scenario;
import dev.nudge.engine.Engine;
import dev.nudge.engine.run.settings.Observer;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.PeDirectory;
import dev.nudge.engine.spec.Wiring;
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
    private @Nullable PeDirectory directory;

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
        directory = wiring.directory();
        events = Arrays.copyOf(events, directory.size());
        depth = new long[directory.size()];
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
        if (directory == null || path == 0) {
            return "Nothing happened, so there is nothing to speed up.";
        }
        int busiest = indexOfLargest(events);
        String cause = events[busiest] >= 0.8 * path
                ? String.format(
                        Locale.ROOT,
                        "the busiest PE, %s, does %.3g%% of the work by itself",
                        directory.nameOf(busiest),
                        100.0 * events[busiest] / work)
                : "a chain of " + path + " events, ending at " + directory.nameOf(indexOfLargest(depth))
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
