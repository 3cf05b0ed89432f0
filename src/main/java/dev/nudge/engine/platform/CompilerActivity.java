package dev.nudge.engine.platform;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Whether HotSpot's optimising compiler is at work, by Linux's counts for its first thread. Where there are none, it is taken
 * to be so for the first second in which anybody asks.
 */
public final class CompilerActivity {
    /**
     * Linux keeps 15 characters of a thread's name. Of "C2 CompilerThread0", JDK 25 gives it "C2 CompilerThre", and later ones
     * give it "C2 Comp..hread0".
     */
    private static final String THREAD_NAME = "C2 Comp";

    private static final long ASSUMED_BUSY_NANOS = 1_000_000_000;

    /** It is busy if it runs, or is ready to, for more than one part in this many of the time. */
    private static final int BUSY = 4;

    // Found once in a JVM, but not by a class's initialiser, which a full heap would spoil for good.
    private static boolean sought;
    private static volatile long soughtAt;
    private static @Nullable Path counts;

    private boolean sampled;
    private long sampledAt;
    private long activeNanos;

    /** Whether it has been busy since the last call. The first call has nothing to go by, and says that it has. */
    public boolean wasBusy() {
        long now = System.nanoTime();
        long active = activeNanos();
        if (active < 0) {
            return now - soughtAt < ASSUMED_BUSY_NANOS;
        }
        boolean busy = !sampled || BUSY * (active - activeNanos) > now - sampledAt;
        sampled = true;
        sampledAt = now;
        activeNanos = active;
        return busy;
    }

    /** Whether the compiler's thread was found and Linux counts its time, so that {@link #wasBusy} need not guess. */
    public static boolean isMeasured() {
        return activeNanos() >= 0;
    }

    private static long activeNanos() {
        Path file = counts();
        String[] fields = (file == null ? "" : read(file)).split(" ", -1);
        try {
            return Long.parseLong(fields[0]) + Long.parseLong(fields[1]);
        } catch (NumberFormatException | IndexOutOfBoundsException unknown) {
            return -1;
        }
    }

    private static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException unknown) {
            return "";
        }
    }

    /** The first compiler thread never ends, and is listed before the others. */
    static @Nullable Path countsAmong(File @Nullable [] threads) {
        for (int i = 0; threads != null && i < threads.length; i++) {
            Path thread = threads[i].toPath();
            if (read(thread.resolve("comm")).startsWith(THREAD_NAME)) {
                return thread.resolve("schedstat");
            }
        }
        return null;
    }

    private static synchronized @Nullable Path counts() {
        if (!sought) {
            counts = countsAmong(new File("/proc/self/task").listFiles());
            soughtAt = System.nanoTime();
            sought = true;
        }
        return counts;
    }
}
