package dev.nudge.cli;

import dev.nudge.sweep.Precision;
import dev.nudge.sweep.SavedSweep;
import dev.nudge.sweep.outcome.PointSummary;
import dev.nudge.sweep.outcome.Warnings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What the sweep command warns of when it ends. A kind of warning takes a few lines, however many runs gave it. */
final class SweepWarnings {
    private static final int MOST_KINDS = 10;
    private static final int MOST_POINTS = 5;

    private final List<PointSummary> points;
    private final List<String> lines = new ArrayList<>();

    private SweepWarnings(List<PointSummary> points) {
        this.points = points;
    }

    static List<String> of(SavedSweep sweep, List<PointSummary> points) {
        SweepWarnings all = new SweepWarnings(points);
        all.addThoseOfRuns();
        sweep.noteOnCorrectedRuns().ifPresent(all.lines::add);
        SavedSweep.noteOnEarlierRuns(points).ifPresent(all.lines::add);
        all.addFailures();
        all.addMissingValues();
        Precision precision = sweep.plan().grid().precision();
        if (precision != null && sweep.missing().isEmpty()) {
            all.addMissed(precision);
        }
        return all.lines;
    }

    private void addThoseOfRuns() {
        Map<String, List<String>> byKind = new LinkedHashMap<>();
        for (PointSummary point : points) {
            for (Warnings.Group group : Warnings.among(point.runs())) {
                byKind.computeIfAbsent(group.kind(), _ -> new ArrayList<>()).add(at(point) + group.text());
            }
        }
        byKind.values().stream().limit(MOST_KINDS).forEach(this::addFirstPoints);
        if (byKind.size() > MOST_KINDS) {
            lines.add("there are " + (byKind.size() - MOST_KINDS) + " more kinds of warning, which runs.csv lists");
        }
    }

    private void addFailures() {
        List<String> causes = points.stream()
                .flatMap(point -> point.runs().stream())
                .flatMap(run -> run.failure().stream())
                .toList();
        if (!causes.isEmpty()) {
            lines.add(causes.size() + " runs failed, which runs.csv lists. The first: " + causes.getFirst());
        }
    }

    private void addMissingValues() {
        List<String> incomplete = points.stream()
                .flatMap(point -> point.incomplete().stream())
                .distinct()
                .toList();
        if (!incomplete.isEmpty()) {
            lines.add("some runs had no value for " + incomplete.getFirst()
                    + (incomplete.size() > 1 ? " and " + (incomplete.size() - 1) + " more" : "")
                    + ". The means leave them out, and the .runs columns of summary.csv count the rest");
        }
    }

    private void addMissed(Precision precision) {
        List<String> doubts = new ArrayList<>();
        int wide = 0;
        for (PointSummary point : points) {
            Precision.Standing standing = precision.standingOf(point.runs());
            standing.doubt().ifPresent(why -> doubts.add(at(point) + "the precision is not met: " + why));
            wide += standing.narrow() || standing.estimate().isAlwaysZero() ? 0 : 1;
        }
        addFirstPoints(doubts);
        if (wide > 0) {
            lines.add(wide + " of " + points.size() + " points did not reach a precision of "
                    + Precision.percent(precision.share()) + " within the cap of " + precision.mostReplications()
                    + " replications. Raise --max-replications to go on, or make the runs longer");
        }
    }

    private void addFirstPoints(List<String> byPoint) {
        lines.addAll(byPoint.subList(0, Math.min(MOST_POINTS, byPoint.size())));
        if (byPoint.size() > MOST_POINTS) {
            lines.add("and likewise at " + (byPoint.size() - MOST_POINTS) + " more points, which summary.csv lists");
        }
    }

    private static String at(PointSummary point) {
        return point.parameters().isEmpty() ? "" : "at " + point.label() + ", ";
    }
}
