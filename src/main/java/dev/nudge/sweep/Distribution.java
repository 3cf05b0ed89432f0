package dev.nudge.sweep;

import dev.nudge.Measurement;
import dev.nudge.Result;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import org.HdrHistogram.Histogram;

/** One run's histogram, compressed in HdrHistogram's own encoding so that a large sweep fits in memory. */
public final class Distribution {
    private final String unit;
    private final long scale;
    private final byte[] encoded;

    Distribution(String unit, long scale, byte[] encoded) {
        this.unit = unit;
        this.scale = scale;
        this.encoded = encoded;
    }

    static Distribution of(Measurement metric, Result result) {
        Histogram histogram = metric.histogram();
        ByteBuffer buffer = ByteBuffer.allocate(histogram.getNeededByteBufferCapacity());
        int length = histogram.encodeIntoCompressedByteBuffer(buffer, Deflater.BEST_SPEED);
        byte[] encoded = Arrays.copyOf(buffer.array(), length);
        return metric.inTicks()
                ? new Distribution(result.unit(), result.ticksPerUnit(), encoded)
                : new Distribution("", 1, encoded);
    }

    /** The model's unit of time, or nothing if the values are not times. */
    String unit() {
        return unit;
    }

    /** What to divide the recorded values by. */
    long scale() {
        return scale;
    }

    byte[] encoded() {
        return encoded;
    }

    Histogram decode() {
        try {
            return Histogram.decodeFromCompressedByteBuffer(ByteBuffer.wrap(encoded), 0);
        } catch (DataFormatException impossible) {
            throw new IllegalStateException("a histogram is damaged although its checksum is right", impossible);
        }
    }
}
