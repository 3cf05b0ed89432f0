package dev.nudge.models.queueing.data;

import dev.nudge.text.cell.TimeUnitName;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * A log of arrivals as it has been read.
 *
 * @param serviceUnit of the entries' service times, if the log shows it
 * @param filtered the number of rows that {@code where} and {@code except} left out
 * @param ofGaps whether its times are the sums of gaps
 */
public record ArrivalLog(
        Path file,
        LogEntries entries,
        Stamps stamps,
        LogClock clock,
        Optional<TimeUnitName> serviceUnit,
        long filtered,
        boolean ofGaps,
        List<String> warnings) {}
