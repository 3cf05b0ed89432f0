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
import org.HdrHistogram.PackedHistogram;
import org.jspecify.annotations.Nullable;

/**
 * The sums of one metric in each period of time. Values may come in any order of time.
 *
 * <p>When a time falls beyond the last period, neighbouring periods are merged in pairs. That loses nothing of the longer
 * periods, and the final length depends on the run's end alone. So the result is the same however the values were
 * divided among workers, and whenever each worker merged its own.
 */
final class Series {
    /** Results depend on this, so it is no tunable threshold. */
    private static final int MOST_PERIODS = 1024;

    private static final int MOST_DIGITS = 2;

    private final MetricSpec metric;
    private long period;

    /** Index {@link #MOST_PERIODS} is allowed too, since a run may end with a value at the very start of that period. */
    private @Nullable Sums[] periods = new Sums[0];

    /** The period that was used last, which spares most values a division. */
    private @Nullable Sums recent;

    private long recentStart;

    Series(MetricSpec metric) {
        this.metric = metric;
        this.period = metric.period();
    }

    long period() {
        return period;
    }

    void add(long now, long value) {
        Sums sums = recent;
        if (sums == null || Long.compareUnsigned(now - recentStart, period) >= 0) {
            while (now / period > MOST_PERIODS) {
                doublePeriod();
            }
            sums = at((int) (now / period));
            recent = sums;
            recentStart = now - now % period;
        }
        sums.add(now, value);
    }

    /** Adds another worker's sums, and leaves those as they are. */
    void merge(Series other) {
        while (period < other.period) {
            doublePeriod();
        }
        addAll(other.periods, period / other.period);
    }

    /** What each period came to in a run that ended at a time. It may lengthen the {@link #period}. */
    List<Measurement> measure(long end) {
        while (Math.ceilDiv(end, period) > MOST_PERIODS) {
            doublePeriod();
        }
        int count = (int) Math.max(1, Math.ceilDiv(end, period));
        // What happened at the run's last instant belongs to the period that ends then.
        for (int index = count; index < periods.length; index++) {
            addAll(periods[index], count - 1);
        }
        List<Measurement> measured = new ArrayList<>();
        BigInteger level = BigInteger.ZERO;
        for (int index = 0; index < count; index++) {
            long start = index * period;
            measured.add(at(index).measure(level, start, start + Math.min(period, end - start)));
            level = level.add(at(index).sum.value());
        }
        return List.copyOf(measured);
    }

    private void doublePeriod() {
        @Nullable Sums[] shorter = periods;
        periods = new Sums[0];
        recent = null;
        period *= 2;
        addAll(shorter, 2);
    }

    private void addAll(@Nullable Sums[] shorter, long perPeriod) {
        for (int index = 0; index < shorter.length; index++) {
            addAll(shorter[index], (int) (index / perPeriod));
        }
    }

    private void addAll(@Nullable Sums sums, int index) {
        if (sums != null) {
            at(index).merge(sums);
        }
    }

    private Sums at(int index) {
        if (index >= periods.length) {
            periods = Arrays.copyOf(periods, Math.min(2 * index, MOST_PERIODS) + 1);
        }
        Sums sums = periods[index];
        if (sums == null) {
            sums = new Sums();
            periods[index] = sums;
        }
        return sums;
    }

    /** One period's share of the sums that {@link Accumulator} describes. */
    private final class Sums {
        private final WideSum sum = new WideSum();
        private final WideSum moment = new WideSum();
        private long count;
        private long min = Extremes.NONE.min();
        private long max = Extremes.NONE.max();

        /** Packed, so that it takes memory only for the buckets in use. */
        private final @Nullable Histogram histogram = metric.kind() == Metric.Kind.HISTOGRAM
                ? new PackedHistogram(Math.min(metric.digits(), MOST_DIGITS))
                : null;

        void add(long now, long value) {
            sum.add(value);
            count++;
            if (histogram == null) {
                moment.addProduct(value, now);
            } else {
                histogram.recordValue(value);
                min = Math.min(min, value);
                max = Math.max(max, value);
            }
        }

        void merge(Sums other) {
            if (histogram != null && other.count > 0) {
                histogram.add(Objects.requireNonNull(other.histogram));
            }
            sum.add(other.sum);
            moment.add(other.moment);
            count += other.count;
            min = Math.min(min, other.min);
            max = Math.max(max, other.max);
        }

        /** {@code before} is the sum of all earlier periods, and so a level's value at {@code start}. */
        Measurement measure(BigInteger before, long start, long end) {
            BigInteger total = sum.value();
            double mean;
            if (metric.kind() == Metric.Kind.LEVEL) {
                total = total.add(before);
                BigInteger area = total.multiply(BigInteger.valueOf(end))
                        .subtract(before.multiply(BigInteger.valueOf(start)))
                        .subtract(moment.value());
                mean = WideSum.ratio(area, end - start);
            } else {
                mean = WideSum.ratio(total, count);
            }
            return new Measured(
                    metric.name(),
                    metric.kind(),
                    metric.countsTicks(),
                    count,
                    WideSum.saturated(total),
                    mean,
                    histogram,
                    new Extremes(min, max));
        }
    }
}
