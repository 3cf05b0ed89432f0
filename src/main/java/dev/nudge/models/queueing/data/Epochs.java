package dev.nudge.models.queueing.data;

import dev.nudge.text.cell.TimeUnitName;
import java.util.Optional;
import java.util.stream.Stream;

/** Plain numbers that would be dates of this century: as a spreadsheet's days, or as time since 1970. */
final class Epochs {
    private static final double SPREADSHEET_DAY_OF_2000 = 36_526;
    private static final double SECOND_OF_2000 = 946_684_800;
    private static final double SECOND_OF_2100 = 4_102_444_800.0;

    private Epochs() {}

    /** Whether a cell is as large as the seconds from 1970 to this century. */
    static boolean isLate(String cell) {
        return cell.matches("\\d{10,19}([.,]\\d*)?");
    }

    /** The unit in which a number is such a date. */
    static Optional<TimeUnitName> unitOf(double number) {
        if (number >= SPREADSHEET_DAY_OF_2000 && number < 2 * SPREADSHEET_DAY_OF_2000) {
            return Optional.of(TimeUnitName.DAYS);
        }
        return Stream.of(
                        TimeUnitName.SECONDS,
                        TimeUnitName.MILLISECONDS,
                        TimeUnitName.MICROSECONDS,
                        TimeUnitName.NANOSECONDS)
                .filter(unit -> {
                    double seconds = number * unit.in(TimeUnitName.SECONDS);
                    return seconds >= SECOND_OF_2000 && seconds < SECOND_OF_2100;
                })
                .findFirst();
    }
}
