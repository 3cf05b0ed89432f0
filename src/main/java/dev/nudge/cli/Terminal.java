package dev.nudge.cli;

import java.io.PrintStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Where a command's text goes.
 *
 * @param interactive whether standard error is a terminal, on which a progress bar can be drawn
 */
public record Terminal(PrintStream out, PrintStream err, boolean interactive) {
    private static final int WIDEST_PADDED = 48;

    void error(String message) {
        err.println("nudge: " + message);
    }

    void warn(String message) {
        err.println("warning: " + message);
    }

    /** Prints rows in columns, under a heading unless that is empty. Columns that hold nothing are left out. */
    void table(List<String> heading, List<? extends List<?>> rows) {
        List<List<String>> lines = new ArrayList<>();
        rows.forEach(row -> lines.add(row.stream().map(Terminal::text).toList()));
        int[] widths = new int[rows.isEmpty() ? 0 : rows.getFirst().size()];
        Arrays.setAll(
                widths,
                column -> lines.stream()
                        .mapToInt(line -> line.get(column).length())
                        .max()
                        .orElse(0));
        if (!heading.isEmpty() && !rows.isEmpty()) {
            lines.addFirst(heading);
            Arrays.setAll(
                    widths,
                    column -> widths[column] == 0
                            ? 0
                            : Math.max(widths[column], heading.get(column).length()));
        }
        for (List<String> line : lines) {
            StringBuilder text = new StringBuilder();
            for (int column = 0; column < widths.length; column++) {
                if (widths[column] > 0) {
                    String cell = line.get(column);
                    text.append("  ")
                            .append(cell)
                            .repeat(' ', Math.max(0, Math.min(WIDEST_PADDED, widths[column]) - cell.length()));
                }
            }
            out.println(text.toString().stripTrailing());
        }
    }

    /** A number that is not whole is shown to six digits. */
    static String text(Object value) {
        if (value instanceof Double real && Double.isFinite(real)) {
            BigDecimal rounded = new BigDecimal(real).round(new MathContext(6)).stripTrailingZeros();
            return Math.abs(real) >= 1e-4 && Math.abs(real) < 1e15 ? rounded.toPlainString() : rounded.toString();
        }
        return value.toString();
    }
}
