package dev.nudge.engine.activity.resource;

import dev.nudge.Measurement;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.metrics.Accumulator;
import dev.nudge.engine.run.metrics.WorkerTotals;
import dev.nudge.engine.spec.MetricSpec;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;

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

    /** The time that cancelled requests spent waiting. It is not reported. */
    static final int ABANDONED = 4;

    private static final int METRICS = 5;

    // Counts of the whole run, which are no metrics: the items taken from stores, and those there when the first was.
    static final int TAKEN = 5;
    static final int FIRST_STOCK = 6;
    private static final int SUMS = 7;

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
    public void report(
            Function<Accumulator, Measurement> measure, Map<String, Measurement> metrics, Map<String, Object> outputs) {
        new TreeMap<>(byName).forEach((name, named) -> {
            double[] means = new double[METRICS];
            for (MetricSpec metric : named.metrics.subList(0, ABANDONED)) {
                if (metric.id() >= QUEUE || named.wasFed(metric.id())) {
                    Measurement measured = measure.apply(named.total(metric.id()));
                    metrics.put(metric.name(), measured);
                    means[metric.id()] = measured.mean();
                }
            }
            if (named.wasFed(CAPACITY)) {
                outputs.put(utilizationOf(name), means[LEVEL] / means[CAPACITY]);
            }
        });
    }

    /** The reported metrics that a steady state would keep level. A capacity changes only on purpose. */
    public List<MetricSpec> expectedToSettle() {
        return all().stream()
                .flatMap(named ->
                        IntStream.of(QUEUE, WAIT, LEVEL).filter(named::wasFed).mapToObj(named.metrics::get))
                .toList();
    }

    /** In order of name. */
    Collection<Named> all() {
        return new TreeMap<>(byName).values();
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
        /** Where activities ask for the things of this name. */
        final RequestSites sites = new RequestSites();

        final String kind;

        private final String name;
        private final List<MetricSpec> metrics;
        private final Map<WorkerTotals, Share> shares = new ConcurrentHashMap<>(2);

        private Named(String kind, String name, String levelName) {
            this.kind = kind;
            this.name = name;
            this.metrics = run.modelSpec().automaticMetrics(scratch -> {
                scratch.level(name + "." + levelName);
                ((MetricSpec) scratch.level(name + ".capacity")).keepChanges();
                scratch.level(name + ".queue");
                scratch.histogram(name + ".wait").inTicks();
                scratch.counter(name + ": the ticks of abandoned waits");
            });
            if (run.modelSpec().outputs().containsKey(utilizationOf(name))) {
                throw new IllegalArgumentException("the " + kind + " \"" + name + "\" reports \"" + utilizationOf(name)
                        + "\" unasked, but the model declares an output of that name");
            }
        }

        Share shareOf(WorkerTotals worker) {
            return shares.computeIfAbsent(worker, _ -> new Share(metrics));
        }

        @Override
        public String toString() {
            return kind + " \"" + name + "\"";
        }

        /** The ticks from the end of the warm-up to a time. */
        long spanUntil(long end) {
            return end - metrics.get(QUEUE).start();
        }

        /** Of all that a metric was fed, the warm-up included. */
        long sum(int metric) {
            return shares.values().stream()
                    .mapToLong(share -> share.sums[metric])
                    .sum();
        }

        private boolean wasFed(int metric) {
            return shares.values().stream().anyMatch(share -> share.fed[metric]);
        }

        Accumulator total(int metric) {
            Accumulator total = new Accumulator(metrics.get(metric));
            shares.values().forEach(share -> share.totals.addTo(total, metrics.get(metric)));
            return total;
        }
    }

    /** One worker's share of the metrics of one name. */
    static final class Share {
        private final MetricSpec[] metrics;
        private final WorkerTotals totals = new WorkerTotals(METRICS);
        private final long[] sums = new long[SUMS];
        private final boolean[] fed = new boolean[METRICS];

        private Share(List<MetricSpec> metrics) {
            this.metrics = metrics.toArray(new MetricSpec[0]);
        }

        void count(int which, long value) {
            sums[which] += value;
        }

        void add(int metric, long now, long value) {
            sums[metric] += value;
            fed[metric] = true;
            totals.accumulator(metrics[metric]).add(now, value);
        }
    }
}
