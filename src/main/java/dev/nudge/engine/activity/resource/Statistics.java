package dev.nudge.engine.activity.resource;

import dev.nudge.Measurement;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.metrics.Accumulator;
import dev.nudge.engine.run.metrics.WorkerTotals;
import dev.nudge.engine.spec.MetricSpec;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The metrics that resources, stores, containers and signals report unasked. Those of one name add up, over all PEs. They
 * are declared while the run is under way, in no fixed order, so they are listed by name and stay out of the digest.
 */
public final class Statistics {
    /** Each name costs a histogram, so a name for each customer would fill the heap. */
    private static final int MOST_NAMES = 1 << 14;

    // The metrics of one name, by id.
    static final int LEVEL = 0;
    static final int CAPACITY = 1;
    static final int QUEUE = 2;
    static final int WAIT = 3;
    private static final int METRICS = 4;

    private final Run run;
    private final Map<String, Named> byName = new ConcurrentHashMap<>();

    private Statistics(Run run) {
        this.run = run;
    }

    public static Statistics of(Run run) {
        return run.shared(Statistics.class, Statistics::new);
    }

    /** Brings the levels back to zero, since what the last phase made is gone. */
    public void beginPhase(long start) {
        for (Named named : byName.values()) {
            for (int metric = LEVEL; metric <= QUEUE; metric++) {
                long level = named.sum(metric);
                if (level != 0) {
                    named.shareOf(run.totals(0)).add(metric, start, -level);
                }
            }
        }
    }

    /** Adds the metrics, and as outputs the utilization of whatever has a capacity. No worker may be running. */
    public void report(long end, Map<String, Measurement> metrics, Map<String, Object> outputs) {
        new TreeMap<>(byName).forEach((name, named) -> {
            double[] means = new double[METRICS];
            for (MetricSpec metric : named.metrics) {
                if (metric.id() >= QUEUE || named.wasFed(metric.id())) {
                    Measurement measured = named.measure(metric, end);
                    metrics.put(metric.name(), measured);
                    means[metric.id()] = measured.mean();
                }
            }
            if (named.wasFed(CAPACITY)) {
                outputs.put(utilizationOf(name), means[LEVEL] / means[CAPACITY]);
            }
        });
    }

    /** The metrics of a name, which belongs to things of one kind. */
    Named named(String kind, String name, String levelName) {
        Named named = byName.get(name);
        if (named == null) {
            if (byName.size() >= MOST_NAMES) {
                throw new IllegalArgumentException("the model has passed the limit of " + MOST_NAMES + " names of"
                        + " resources, stores, containers and signals; give those of one purpose the same name");
            }
            named = byName.computeIfAbsent(name, _ -> new Named(kind, name, levelName));
        }
        if (!named.kind.equals(kind)) {
            throw new IllegalArgumentException("a " + kind + " and a " + named.kind + " are both named \"" + name
                    + "\", so their statistics would mix");
        }
        return named;
    }

    private static String utilizationOf(String name) {
        return name + ".utilization";
    }

    /** The metrics of one name. */
    final class Named {
        private final String kind;
        private final List<MetricSpec> metrics;
        private final Map<WorkerTotals, Share> shares = new ConcurrentHashMap<>(2);

        private Named(String kind, String name, String levelName) {
            this.kind = kind;
            this.metrics = run.modelSpec().automaticMetrics(scratch -> {
                scratch.level(name + "." + levelName);
                scratch.level(name + ".capacity");
                scratch.level(name + ".queue");
                scratch.histogram(name + ".wait").inTicks();
            });
            if (run.modelSpec().outputs().containsKey(utilizationOf(name))) {
                throw new IllegalArgumentException("the " + kind + " \"" + name + "\" reports \"" + utilizationOf(name)
                        + "\" unasked, but the model declares an output of that name");
            }
        }

        Share shareOf(WorkerTotals worker) {
            return shares.computeIfAbsent(worker, _ -> new Share(metrics));
        }

        private long sum(int metric) {
            return shares.values().stream()
                    .mapToLong(share -> share.sums[metric])
                    .sum();
        }

        private boolean wasFed(int metric) {
            return shares.values().stream().anyMatch(share -> share.fed[metric]);
        }

        private Measurement measure(MetricSpec metric, long end) {
            Accumulator total = new Accumulator(metric);
            shares.values().forEach(share -> share.totals.addTo(total, metric));
            return total.measure(end);
        }
    }

    /** One worker's share of the metrics of one name. */
    static final class Share {
        private final MetricSpec[] metrics;
        private final WorkerTotals totals = new WorkerTotals(METRICS);
        private final long[] sums = new long[METRICS];
        private final boolean[] fed = new boolean[METRICS];

        private Share(List<MetricSpec> metrics) {
            this.metrics = metrics.toArray(new MetricSpec[0]);
        }

        void add(int metric, long now, long value) {
            sums[metric] += value;
            fed[metric] = true;
            totals.accumulator(metrics[metric]).add(now, value);
        }
    }
}
