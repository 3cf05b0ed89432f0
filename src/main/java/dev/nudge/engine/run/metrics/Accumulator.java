package dev.nudge.engine.run.metrics;

import dev.nudge.Measurement;
import dev.nudge.Metric;
import dev.nudge.engine.spec.MetricSpec;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * The running sums of one metric, all in integers so that the order of addition cannot matter.
 *
 * <p>The area under a level up to time T is the sum of change × (T − time of change). So it is enough to sum the
 * changes and their moments, and no PE needs to know the level.
 */
public final class Accumulator {
    /** The count and the total of some workers' accumulators. */
    public static final class Sums {
        private final WideSum sum = new WideSum();
        private long count;

        public long total() {
            return WideSum.saturated(sum.value());
        }

        public long count() {
            return count;
        }

        void add(Accumulator share) {
            sum.add(share.sum);
            count += share.count;
        }
    }

    private record Change(long time, long amount) {}

    private static final int BATCH = 32;
    private static final long[] NO_BATCH = {};

    private final MetricSpec metric;
    private final boolean isLevel;
    private final long start;
    private final @Nullable Histogram histogram;
    private final @Nullable Series series;
    private final WideSum sum = new WideSum();
    private final @Nullable List<Change> changes;
    private final WideSum moment = new WideSum();
    private long count;
    private long lastChange;

    /** Values yet to go into the histogram. A model's histograms outgrow the cache, and a batch's misses overlap. */
    private final long[] batch;

    private int batched;
    private long min = Extremes.NONE.min();
    private long max = Extremes.NONE.max();

    public Accumulator(MetricSpec metric) {
        this.metric = metric;
        this.isLevel = metric.kind() == Metric.Kind.LEVEL;
        this.start = metric.start();
        this.histogram = metric.kind() == Metric.Kind.HISTOGRAM ? new Histogram(metric.digits()) : null;
        this.series = metric.period() > 0 ? new Series(metric) : null;
        this.changes = metric.keepsChanges() ? new ArrayList<>() : null;
        this.batch = histogram == null ? NO_BATCH : new long[BATCH];
    }

    /** What the metric came to when the model's work ended. Only the series of a level that changed later goes further. */
    public Measurement measure(long endOfWork, long endOfRun) {
        BigInteger total = sum.value();
        double mean = isLevel ? meanLevel(total, endOfWork) : WideSum.ratio(total, count);
        Measured whole = new Measured(
                metric.name(),
                metric.kind(),
                metric.countsTicks(),
                count,
                WideSum.saturated(total),
                mean,
                histogram,
                new Extremes(min, max));
        if (series == null) {
            return whole;
        }
        List<Measurement> periods = series.measure(lastChange > endOfWork ? endOfRun : endOfWork);
        int shown = (int) Math.max(1, Math.ceilDiv(endOfWork, series.period()));
        return whole.withSeries(series.period(), periods.subList(0, shown));
    }

    /** Changes after the end must be taken out of the sums. If they were not kept, there is no telling. */
    private double meanLevel(BigInteger total, long end) {
        if (lastChange > end && changes == null) {
            return Double.NaN;
        }
        WideSum later = new WideSum();
        for (Change change : changes == null ? List.<Change>of() : changes) {
            later.addProduct(change.amount, Math.max(0, change.time - end));
        }
        BigInteger area = total.multiply(BigInteger.valueOf(end)).subtract(moment.value());
        return WideSum.ratio(area.add(later.value()), end - start);
    }

    public void add(long now, long value) {
        if (series != null) {
            series.add(now, value);
        }
        if (isLevel) {
            sum.add(value);
            moment.addProduct(value, Math.max(now, start));
            count += now >= start ? 1 : 0;
            lastChange = Math.max(lastChange, now);
            if (changes != null) {
                changes.add(new Change(now, value));
            }
        } else if (now >= start) {
            sum.add(value);
            count++;
            if (histogram != null) {
                batch[batched++] = value;
                if (batched == BATCH) {
                    recordBatch(histogram);
                }
            }
        }
    }

    /** Adds a worker's sums. */
    void merge(Accumulator other) {
        sum.add(other.sum);
        moment.add(other.moment);
        count += other.count;
        lastChange = Math.max(lastChange, other.lastChange);
        if (changes != null) {
            changes.addAll(Objects.requireNonNull(other.changes));
        }
        if (series != null) {
            series.merge(Objects.requireNonNull(other.series));
        }
        if (histogram != null) {
            Histogram share = Objects.requireNonNull(other.histogram);
            other.recordBatch(share);
            histogram.add(share);
            min = Math.min(min, other.min);
            max = Math.max(max, other.max);
        }
    }

    private void recordBatch(Histogram own) {
        long maxBefore = max;
        for (int i = 0; i < batched; i++) {
            min = Math.min(min, batch[i]);
            max = Math.max(max, batch[i]);
        }
        if (max > maxBefore) {
            // A histogram grows by copying itself. With the greatest value first it does so once, and not at each new
            // record.
            Arrays.sort(batch, 0, batched);
        }
        for (int i = batched - 1; i >= 0; i--) {
            own.recordValue(batch[i]);
        }
        batched = 0;
    }
}
