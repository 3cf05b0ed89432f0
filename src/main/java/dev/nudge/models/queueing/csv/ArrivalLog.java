package dev.nudge.models.queueing.csv;

import dev.nudge.InputException;
import dev.nudge.models.queueing.document.Node;
import dev.nudge.text.Numbers;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The times in a log of arrivals, which are all timestamps or all plain numbers, in any order. */
public final class ArrivalLog {
    private static final double HALF_A_DAY = 43_200;
    private static final double SPREADSHEET_DAY_OF_2000 = 36_526;
    private static final double SECOND_OF_2000 = 946_684_800;
    private static final double SECOND_OF_2100 = 4_102_444_800.0;

    /** The earliest entry under one order of day and month. {@code form} is null for plain numbers. */
    private record Origin(BigDecimal earliest, @Nullable Timestamp form, boolean monthFirst) {}

    private record Reading(Origin origin, Offsets offsets) {}

    /** Each entry's distance from the earliest, ascending. */
    private static final class Offsets {
        private final double[] values;

        Offsets(List<BigDecimal> times, BigDecimal earliest) {
            values = times.stream()
                    .mapToDouble(time -> time.subtract(earliest).doubleValue())
                    .sorted()
                    .toArray();
        }
    }

    /** One, or two that have the same offsets. */
    private final List<Reading> readings;

    private final List<String> labels;

    private ArrivalLog(List<Reading> readings, List<String> labels) {
        this.readings = readings;
        this.labels = labels;
    }

    /** Reads the column that has a header, or if that is empty the only column of timestamps or else of numbers. */
    static ArrivalLog read(Path path, String column) {
        CsvFile file = CsvFile.readKeepingErrors(path);
        List<Node.Scalar> cells = TimestampColumn.cells(file, column);
        if (!cells.isEmpty()) {
            return new ArrivalLog(readings(cells), List.of());
        }
        Samples.Cells numbers = Samples.cells(file, column);
        if (column.isEmpty()) {
            file.requireNoGapAbove(numbers.firstRow(), numbers.column());
        }
        List<BigDecimal> times = SampleNumbers.plain(numbers.cells()).stream()
                .map(ArrivalLog::number)
                .toList();
        return new ArrivalLog(List.of(reading(times, null, false)), numbers.labels());
    }

    /** Whether the entries are timestamps, and so counted in seconds. */
    public boolean hasTimestamps() {
        return readings.getFirst().origin().form() != null;
    }

    /** The unit that the header of a column of numbers names. */
    public Optional<TimeUnitName> labelledUnit() {
        return labels.stream()
                .flatMap(label -> TimeUnitName.endOf(label).stream())
                .findFirst();
    }

    /** The unit in which plain numbers would be dates of this century: as a spreadsheet's days, or as time since 1970. */
    public Optional<TimeUnitName> apparentUnit() {
        double earliest = readings.getFirst().origin().earliest().doubleValue();
        if (earliest >= SPREADSHEET_DAY_OF_2000 && earliest < 2 * SPREADSHEET_DAY_OF_2000) {
            return Optional.of(TimeUnitName.DAYS);
        }
        return Stream.of(
                        TimeUnitName.SECONDS,
                        TimeUnitName.MILLISECONDS,
                        TimeUnitName.MICROSECONDS,
                        TimeUnitName.NANOSECONDS)
                .filter(unit -> {
                    double seconds = earliest * unit.in(TimeUnitName.SECONDS);
                    return seconds >= SECOND_OF_2000 && seconds < SECOND_OF_2100;
                })
                .findFirst();
    }

    /** Each entry's distance from the earliest, ascending. The array is shared: do not change it. */
    public double[] offsets() {
        return readings.getFirst().offsets().values;
    }

    /** The distance from the earliest entry to a time that is written as the entries are. */
    public double offsetOf(Node time) {
        Node.Scalar cell = new Node.Scalar(time.place(), time.text("start"));
        double[] offsets = readings.stream()
                .map(Reading::origin)
                .mapToDouble(origin ->
                        valueOf(cell, origin).subtract(origin.earliest()).doubleValue())
                .distinct()
                .toArray();
        if (offsets.length > 1) {
            throw ambiguous(cell, "the log's dates");
        }
        return offsets[0];
    }

    private static BigDecimal valueOf(Node.Scalar cell, Origin origin) {
        Timestamp form = origin.form();
        if (form == null) {
            return number(cell);
        }
        Timestamp time = Timestamp.parse(cell, origin.monthFirst());
        time.requireFormOf(form, cell);
        return time.seconds();
    }

    /** Tries the day first and the month first, and keeps whichever gives real dates. */
    private static List<Reading> readings(List<Node.Scalar> cells) {
        Optional<Node.Scalar> doubtful = cells.stream()
                .filter(cell -> Timestamp.dependsOnOrder(cell.text()))
                .findFirst();
        List<Reading> readings = new ArrayList<>();
        InputException furthest = null;
        int furthestRead = -1;
        for (boolean monthFirst : doubtful.isPresent() ? List.of(false, true) : List.of(false)) {
            List<BigDecimal> times = new ArrayList<>();
            try {
                readings.add(parse(cells, monthFirst, times));
            } catch (InputException fault) {
                if (times.size() > furthestRead) {
                    furthest = fault;
                    furthestRead = times.size();
                }
            }
        }
        if (readings.isEmpty()) {
            throw Objects.requireNonNull(furthest);
        }
        if (!Arrays.equals(
                readings.getFirst().offsets().values, readings.getLast().offsets().values)) {
            throw ambiguous(
                    doubtful.orElseThrow(), "\"" + doubtful.orElseThrow().text() + "\"");
        }
        return readings;
    }

    /** Adds to {@code times} as it goes, so that the caller can see how far a failure got. */
    private static Reading parse(List<Node.Scalar> cells, boolean monthFirst, List<BigDecimal> times) {
        Timestamp first = Timestamp.parse(cells.getFirst(), monthFirst);
        for (Node.Scalar cell : cells) {
            Timestamp time = Timestamp.parse(cell, monthFirst);
            time.requireFormOf(first, cell);
            if (!first.hasDate()
                    && !times.isEmpty()
                    && times.getLast().subtract(time.seconds()).doubleValue() > HALF_A_DAY) {
                throw cell.error("\"" + cell.text() + "\" may be on the next day; give the timestamps their dates");
            }
            times.add(time.seconds());
        }
        return reading(times, first, monthFirst);
    }

    private static Reading reading(List<BigDecimal> times, @Nullable Timestamp form, boolean monthFirst) {
        BigDecimal earliest = Collections.min(times);
        return new Reading(new Origin(earliest, form, monthFirst), new Offsets(times, earliest));
    }

    /** Exact, since nanoseconds since 1970 have more digits than a double. */
    private static BigDecimal number(Node.Scalar cell) {
        return Numbers.decimal(cell.place() + ": a time", cell.text("a time"));
    }

    private static InputException ambiguous(Node.Scalar cell, String what) {
        return cell.error(what + " could have the day or the month first; write dates as 2024-03-01");
    }
}
