package dev.nudge.models.goal.schedule;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** A gzip stream that is refused once it has expanded more than any real schedule does. */
final class BoundedGzipStream extends FilterInputStream {
    private static final int MOST_RATIO = 200;
    private static final long ALWAYS_ALLOWED = 32 << 20;

    private final @Nullable BoundedGzipStream source;
    private long count;

    private BoundedGzipStream(InputStream in, @Nullable BoundedGzipStream source) {
        super(in);
        this.source = source;
    }

    static boolean isGzip(byte[] head) {
        return head.length >= 2 && head[0] == 0x1F && head[1] == (byte) 0x8B;
    }

    static InputStream of(InputStream packed) throws IOException {
        BoundedGzipStream counted = new BoundedGzipStream(packed, null);
        return new BoundedGzipStream(new GZIPInputStream(counted, 1 << 16), counted);
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        int read = in.read(into, offset, length);
        count += Math.max(0, read);
        if (source != null && count > ALWAYS_ALLOWED && count > MOST_RATIO * source.count) {
            throw new IOException(
                    "it expands more than the limit of " + MOST_RATIO + " times; unpack it if that is meant");
        }
        return read;
    }
}
