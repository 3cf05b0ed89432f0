package dev.nudge.tools.studies;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a study measured, beside what was published, and what to make of it. */
public record Findings(String title, String source, List<Table> tables, List<Plot> plots, List<String> conclusions) {
    /** Rows of text and numbers under named columns. */
    public record Table(String title, List<String> columns, List<List<Object>> rows) {
        public Table(String title, String... columns) {
            this(title, List.of(columns), new ArrayList<>());
        }

        public void add(Object... cells) {
            rows.add(List.of(cells));
        }
    }

    /** Curves over the same values of x. */
    public record Plot(String title, String x, String y, List<Double> xs, Map<String, List<Double>> curves) {
        Plot(String title, String x, String y, List<? extends Number> xs) {
            this(title, x, y, xs.stream().map(Number::doubleValue).toList(), new LinkedHashMap<>());
        }

        /** Adds the next point of a curve. */
        void add(String curve, double value) {
            curves.computeIfAbsent(curve, _ -> new ArrayList<>()).add(value);
        }
    }
}
