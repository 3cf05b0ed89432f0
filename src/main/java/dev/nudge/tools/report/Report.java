package dev.nudge.tools.report;

import dev.nudge.InputException;
import dev.nudge.store.SavedRun;
import dev.nudge.sweep.SavedSweep;
import dev.nudge.tools.studies.Findings;
import java.nio.file.Path;
import java.util.List;

/** Writes {@code report.html}. */
public final class Report {
    private static final String FILE = "report.html";

    private Report() {}

    /** Draws the run or sweep that is saved in a folder, and returns the page. */
    public static Path write(Path folder) {
        if (SavedSweep.isIn(folder)) {
            return write(SavedSweep.read(folder), folder);
        }
        if (!SavedRun.isIn(folder)) {
            throw new InputException(
                    folder + " holds no results; save some there with nudge run --out or nudge sweep --out");
        }
        return write(RunPage.of(SavedRun.read(folder)), folder);
    }

    public static Path write(SavedSweep sweep, Path folder) {
        return write(SweepPage.of(sweep), folder);
    }

    public static Path write(Findings findings, Path folder) {
        Page page = new Page(findings.title(), findings.source());
        page.notes("Findings", findings.conclusions());
        page.charts(
                "",
                findings.plots().stream()
                        .map(plot -> new Page.Chart(
                                plot.title(),
                                plot.x(),
                                plot.y(),
                                plot.xs(),
                                List.of(),
                                plot.curves().entrySet().stream()
                                        .map(curve -> new Page.Curve(curve.getKey(), curve.getValue()))
                                        .toList()))
                        .toList());
        findings.tables().forEach(table -> page.table(table.title(), table.columns(), table.rows()));
        return write(page, folder);
    }

    static Path write(Page page, Path folder) {
        page.writeTo(folder.resolve(FILE));
        return folder.resolve(FILE);
    }
}
