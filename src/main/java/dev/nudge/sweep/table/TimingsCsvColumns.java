package dev.nudge.sweep.table;

import dev.nudge.store.Csv;
import dev.nudge.sweep.outcome.Outcome;
import java.util.List;

/** The columns of {@code timings.csv}, which has a row for each run. */
final class TimingsCsvColumns {
    private TimingsCsvColumns() {}

    static Csv of(List<String> varied, List<Outcome> runs) {
        Csv csv = new Csv(varied, "replication", "seconds", "wallSeconds", "workers", "protocol");
        for (Outcome run : runs) {
            Outcome.Timing timing = run.timing();
            Csv.Row row = csv.addRow(run.point())
                    .put("replication", run.replication())
                    .put("seconds", timing.seconds());
            if (run.failure().isEmpty()) {
                row.put("wallSeconds", timing.wallSeconds())
                        .put("workers", timing.workers())
                        .put("protocol", timing.protocol());
            }
        }
        return csv;
    }
}
