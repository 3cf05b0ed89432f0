package dev.nudge.store;

import dev.nudge.InputException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** What the stored formats have in common. */
public final class Formats {
    /** The version of everything that this release writes. Added keys keep it; a changed meaning raises it. */
    public static final int VERSION = 1;

    /** The file that makes a folder a saved run. */
    public static final String RESULT_FILE = "result.json";

    /** The table of a saved run's time series. */
    public static final String SERIES_FILE = "timeseries.csv";

    /** The file that makes a folder a sweep. */
    public static final String SWEEP_FILE = "sweep.properties";

    /** The percentiles that results and tables list for a histogram. */
    public static final List<Percentile> PERCENTILES = List.of(
            new Percentile("p50", 50),
            new Percentile("p90", 90),
            new Percentile("p95", 95),
            new Percentile("p99", 99),
            new Percentile("p99.9", 99.9),
            new Percentile("max", 100));

    /** A percentile and its name in files. */
    public record Percentile(String key, double rank) {}

    private Formats() {}

    /** The release of Nudge that is running. */
    public static String release() {
        return Objects.requireNonNullElse(Formats.class.getPackage().getImplementationVersion(), "unreleased");
    }

    /** Refuses a file whose version this release does not know. */
    public static void requireReadable(Path file, long version) {
        if (version > VERSION) {
            throw new InputException(file + " has format " + version + ", but this Nudge reads only up to format "
                    + VERSION + "; open it with a newer Nudge");
        }
        if (version < 1) {
            throw new InputException(file + " has format " + version + ", which no Nudge has written");
        }
    }
}
