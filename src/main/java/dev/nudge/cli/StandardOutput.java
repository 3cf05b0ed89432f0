package dev.nudge.cli;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** Keeps the cause of a failed write, which a {@code PrintStream} on top of it would swallow. */
final class StandardOutput extends FilterOutputStream {
    private volatile @Nullable IOException failure;

    StandardOutput(OutputStream out) {
        super(out);
    }

    /** Why output was lost, if any was. A reader that has had enough, as {@code head} does, has lost nothing. */
    @Nullable
    String loss() {
        IOException cause = failure;
        return cause == null || "Broken pipe".equals(cause.getMessage()) ? null : String.valueOf(cause.getMessage());
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        try {
            out.write(bytes, offset, length);
        } catch (IOException thrown) {
            failure = thrown;
            throw thrown;
        }
    }
}
