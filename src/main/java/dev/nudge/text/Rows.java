package dev.nudge.text;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The rows of a file, read one at a time. */
public interface Rows extends Closeable {
    /** The next row, or null after the last. */
    @Nullable
    Row next() throws IOException;
}
