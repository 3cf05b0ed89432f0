package dev.nudge.text.cell;

import java.math.BigDecimal;
import java.util.Optional;

/** Reads a column of lengths of time that show their own unit, and gives them in seconds. */
public final class DurationReader implements ColumnReader {
    private final Optional<TimeUnitName> leading;
    private final String firstCell;

    /**
     * @param leading the unit of the first field of {@code 3:47}, if anything has named it
     * @param firstCell the text and place of the cell that showed what the column holds
     */
    public DurationReader(Optional<TimeUnitName> leading, String firstCell) {
        this.leading = leading;
        this.firstCell = firstCell;
    }

    @Override
    public BigDecimal read(String cell, long line) {
        String text = Cells.plain(cell);
        if (text.equals("0")) {
            return BigDecimal.ZERO;
        }
        if (NumberReader.isNumber(text) && !text.isEmpty()) {
            throw CellException.of(cell, "has no unit, unlike " + firstCell + "; write them all in one way");
        }
        return Durations.seconds(text, leading);
    }

    @Override
    public boolean startOver() {
        return false;
    }

    @Override
    public Optional<String> doubt() {
        return Optional.empty();
    }
}
