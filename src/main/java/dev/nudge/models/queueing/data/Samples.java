package dev.nudge.models.queueing.data;

import dev.nudge.models.queueing.time.Variate;
import dev.nudge.text.cell.TimeUnitName;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * A column of samples as it has been read.
 *
 * @param times in the file's own unit
 * @param unitLabel what names that unit, if anything does
 * @param showsUnits whether the cells themselves do, and have been read as seconds
 */
public record Samples(
        Path file, int rows, Variate times, Optional<String> unitLabel, boolean showsUnits, List<String> warnings) {
    /**
     * What a network asks of a file of samples. {@code column} is empty if it is to be found, and {@code count} is as in a {@link
     * LogQuery}.
     */
    public record Query(String column, Optional<TimeUnitName> unit, String count, RowFilter filter) {}
}
