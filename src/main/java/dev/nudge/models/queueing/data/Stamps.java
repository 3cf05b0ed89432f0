package dev.nudge.models.queueing.data;

/**
 * How finely a log's times are stamped.
 *
 * @param distinct the number of different times
 * @param step the least gap between two of them if all the gaps are multiples of it, in the log's unit; otherwise 0
 * @param isRegular whether most of the gaps are that step
 */
public record Stamps(int distinct, double step, boolean isRegular) {
    /** Of a step: timers are a little late, and spreadsheets round their days. */
    private static final double TOLERANCE = 0.05;

    static Stamps of(LogEntries entries) {
        int gaps = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int entry = 1; entry < entries.size(); entry++) {
            double gap = entries.offset(entry) - entries.offset(entry - 1);
            if (gap > 0) {
                gaps++;
                least = Math.min(least, gap);
            }
        }
        int single = 0;
        double sum = 0;
        for (int entry = 1; entry < entries.size(); entry++) {
            double steps = (entries.offset(entry) - entries.offset(entry - 1)) / least;
            if (Math.abs(steps - Math.rint(steps)) > TOLERANCE) {
                return new Stamps(gaps + 1, 0, false);
            }
            if (Math.rint(steps) == 1) {
                single++;
                sum += steps * least;
            }
        }
        return new Stamps(gaps + 1, gaps == 0 ? 0 : sum / single, 2 * single > gaps);
    }
}
