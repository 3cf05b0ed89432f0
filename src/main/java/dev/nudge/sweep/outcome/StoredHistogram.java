package dev.nudge.sweep.outcome;

import dev.nudge.Measurement;
import dev.nudge.Result;
import dev.nudge.engine.run.metrics.Extremes;
import dev.nudge.store.FirstRelease;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import org.HdrHistogram.Histogram;

/** One run's histogram, compressed in HdrHistogram's own encoding so that a large sweep fits in memory. */
public final class StoredHistogram {
    private final String unit;
    private final long scale;
    private final byte[] encoded;
    private final Extremes extremes;

    public StoredHistogram(String unit, long scale, byte[] encoded, Extremes extremes) {
        this.unit = unit;
        this.scale = scale;
        this.encoded = encoded;
        this.extremes = extremes;
    }

    public static StoredHistogram of(Measurement metric, Result result) {
        Histogram histogram = metric.histogram();
        ByteBuffer buffer = ByteBuffer.allocate(histogram.getNeededByteBufferCapacity());
        int length = histogram.encodeIntoCompressedByteBuffer(buffer, Deflater.BEST_SPEED);
        byte[] encoded = Arrays.copyOf(buffer.array(), length);
        return metric.inTicks()
                ? new StoredHistogram(result.unit(), result.ticksPerUnit(), encoded, Extremes.of(metric))
                : new StoredHistogram("", 1, encoded, Extremes.of(metric));
    }

    /** The model's unit of time, or nothing if the values are not times. */
    public String unit() {
        return unit;
    }

    /** What to divide the recorded values by. */
    public long scale() {
        return scale;
    }

    public byte[] encoded() {
        return encoded;
    }

    /** The exact extremes. The first release stored none. */
    public Extremes extremes() {
        return extremes;
    }

    public StoredHistogram withExtremes(Extremes exact) {
        return new StoredHistogram(unit, scale, encoded, exact);
    }

    /** Whether it would be misleading if the first release saved it. One wide bucket shows a spread that may not exist. */
    boolean isSuspect() {
        Histogram histogram = decode();
        long min = histogram.getMinValue();
        long max = histogram.getMaxValue();
        return FirstRelease.isSuspect(histogram, scale)
                || (histogram.getTotalCount() > 1 && min < max && histogram.valuesAreEquivalent(min, max));
    }

    /** In the model's unit; NaN if it has no values. */
    double percentile(double rank) {
        Histogram histogram = decode();
        return histogram.getTotalCount() == 0 ? Double.NaN : (double) bounds().percentile(histogram, rank) / scale;
    }

    /** The exact extremes, or else the edges of the buckets. */
    Extremes bounds() {
        return extremes.equals(Extremes.NONE) ? Extremes.ofBuckets(decode()) : extremes;
    }

    /** All the values of one or more histograms. */
    static Histogram merge(List<StoredHistogram> parts) {
        Histogram merged = new Histogram(parts.getFirst().decode().getNumberOfSignificantValueDigits());
        parts.forEach(part -> merged.add(part.decode()));
        return merged;
    }

    public Histogram decode() {
        try {
            return Histogram.decodeFromCompressedByteBuffer(ByteBuffer.wrap(encoded), 0);
        } catch (DataFormatException impossible) {
            throw new IllegalStateException("a histogram is damaged although its checksum is right", impossible);
        }
    }
}
