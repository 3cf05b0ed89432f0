package dev.nudge.models.queueing.data;

/** How a log's times rise and fall from row to row, in the order of the file. */
final class Trend {
    /** Fewer rows than this show no pattern. Logs that were joined one after another fall less often than once in so many. */
    private static final int FEWEST = 5;

    /** Times have no trend if neighbours differ by this share of their mean deviation. For independent draws it is 1.4. */
    private static final double NONE = 0.5;

    private double previous = Double.NaN;
    private double risen;
    private double fallen;
    private long falls;

    void add(double time) {
        if (time > previous) {
            risen += time - previous;
        } else if (time < previous) {
            fallen += previous - time;
            falls++;
        }
        previous = time;
    }

    /** Whether the times go up and down as independent draws do. */
    boolean isAbsent(LogEntries entries) {
        if (entries.size() < FEWEST || falls < 2 || FEWEST * falls < entries.size()) {
            return false;
        }
        double mean = entries.offsets().average().orElseThrow();
        return 2 * Math.min(risen, fallen)
                > NONE * entries.offsets().map(each -> Math.abs(each - mean)).sum();
    }
}
