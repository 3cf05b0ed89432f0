package dev.nudge.text;

import java.util.List;

/** The cells of one record in a file, and the line on which it starts. */
public record Row(long line, List<String> cells) {
    /** Whether it is one empty cell, which is how a file of one column marks a missing value. */
    public boolean isBlank() {
        return cells.size() == 1 && cells.getFirst().isEmpty();
    }

    /** The cell in a column, which is empty if the row has none there. */
    public String cell(int column) {
        return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }
}
