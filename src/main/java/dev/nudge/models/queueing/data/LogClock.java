package dev.nudge.models.queueing.data;

import dev.nudge.models.queueing.document.Node;
import dev.nudge.text.Numbers;
import dev.nudge.text.cell.CellException;
import dev.nudge.text.cell.ColumnReader;
import dev.nudge.text.cell.TimeUnitName;
import dev.nudge.text.cell.TimestampReader;
import java.math.BigDecimal;
import java.util.Optional;

/**
 * How a log counts time.
 *
 * @param reader the one that has read its times
 * @param start the time at which offsets are 0
 * @param unit of the offsets, if the log names it
 * @param showsUnit whether the cells themselves do, as timestamps do, so that no other can be given
 */
public record LogClock(ColumnReader reader, BigDecimal start, Optional<TimeUnitName> unit, boolean showsUnit) {
    /** The unit in which plain numbers would be dates of this century. */
    public Optional<TimeUnitName> apparentUnit() {
        return Epochs.unitOf(start.doubleValue());
    }

    /** The offset of a time that is written as the log's are. {@code span} is the offset of the last entry. */
    public double offsetOf(Node time, double span) {
        try {
            BigDecimal value = reader instanceof TimestampReader timestamps
                    ? timestamps.valueOf(time.text("start"), start, span)
                    : Numbers.decimal(time.place() + ": a time", time.text("start"));
            return value.subtract(start).doubleValue();
        } catch (CellException fault) {
            throw time.error(String.valueOf(fault.getMessage()));
        }
    }
}
