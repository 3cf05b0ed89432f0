package dev.nudge.sweep.table;

import dev.nudge.store.Csv;
import dev.nudge.sweep.outcome.Outcome;
import dev.nudge.sweep.outcome.Warnings;
import java.util.HexFormat;
import java.util.List;

/** The columns of {@code runs.csv}, which has a row for each run. */
final class RunsCsvColumns {
    private RunsCsvColumns() {}

    static Csv of(List<String> varied, List<Outcome> runs, SharedColumns shared) {
        Csv csv = new Csv(varied, "replication", "seed", "status", "digest", "events", "endTime");
        for (Outcome run : runs) {
            Csv.Row row = csv.addRow(run.point())
                    .put("replication", run.replication())
                    .put("seed", run.seed())
                    .put("status", run.status().word())
                    .put("digest", run.failure().isEmpty() ? HexFormat.of().toHexDigits(run.digest()) : "")
                    .put("error", Warnings.oneLine(run.error()));
            run.values().forEach(row::put);
            run.distributions()
                    .forEach((name, stored) ->
                            shared.addPercentiles(row, name, stored.decode(), stored.extremes(), stored.scale()));
            shared.addTicksPerUnit(row, List.of(run));
            shared.addWarnings(row, run.warningsToShow());
        }
        shared.moveWarningsToEnd(csv);
        csv.moveToEnd("error");
        return csv;
    }
}
