package dev.nudge.models.queueing.data;

import dev.nudge.InputException;
import dev.nudge.models.queueing.table.Table;
import dev.nudge.text.Row;
import dev.nudge.text.cell.Cells;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Looks for signs that a log's rows are not one arrival each at the time that they give. What is all but certain is refused,
 * and what is only likely gets a warning. Either names the key that settles it.
 */
final class LogDoubts {
    /** Fewer rows than this show no pattern. */
    private static final int FEWEST = 5;

    /** Shuffled times of arrival have their mean near the middle of their range. Gaps have it in this lowest share. */
    private static final double SKEWED = 0.35;

    /** So many different last two digits, all below 60, are no accident. */
    private static final int ENDINGS = 20;

    private static final double SECONDS_A_MINUTE = 60;
    private static final Pattern BEGINS =
            Pattern.compile("(?i)(.*[ _.-])?(start(ed)?|begin|arrival|arrived?|enter|submit(ted)?)");
    private static final Pattern ENDS =
            Pattern.compile("(?i)(.*[ _.-])?(end(ed)?|finish(ed)?|departure|depart(ed)?|exit|done|completed?)");

    private final Table table;
    private final LogQuery query;
    private final RowFilter.Applied filter;
    private final List<Row> examples;
    private final int time;
    private final String file;
    private final List<String> warnings = new ArrayList<>();

    LogDoubts(Table table, LogQuery query, RowFilter.Applied filter, int time) {
        this.table = table;
        this.query = query;
        this.filter = filter;
        this.examples = filter.examples();
        this.time = time;
        this.file = String.valueOf(table.path().getFileName());
    }

    List<String> warnings() {
        return warnings;
    }

    /** {@code plain} says that the times are numbers which are too small to be dates. */
    void checkForGaps(LogEntries entries, Trend trend, boolean plain) {
        boolean headed = table.isHeaded(time, Headings.PERHAPS_GAP);
        boolean shortClocks = Columns.holds(examples, time, cell -> cell.matches("0?0:\\d\\d:\\d\\d.*"));
        if (query.gaps().isPresent()
                || !(plain || shortClocks)
                || !(trend.isAbsent(entries) || (headed && !Columns.rises(examples, time)))) {
            return;
        }
        String doubt = "the times in " + file + " go up and down, as gaps between arrivals do. If they are gaps, give"
                + " \"gaps: true\"; if they are times of arrival in no order, \"gaps: false\"";
        DoubleSummaryStatistics all = entries.offsets().summaryStatistics();
        if (headed || (all.getAverage() < SKEWED * all.getMax() && !table.isHeaded(time, Headings.INSTANT))) {
            throw new InputException(doubt);
        }
        warnings.add(doubt);
    }

    /** 240304 and 093000 are a date and a time of day, between which the gaps are not those of numbers. */
    void checkForDigitsOfClocks() {
        List<String> cells = examples.stream().map(row -> row.cell(time)).toList();
        if (query.unit().isPresent()
                || query.columns().size() == 2
                || !cells.stream().allMatch(cell -> cell.matches("\\d{1,4}[0-5]\\d"))) {
            return;
        }
        boolean dates = table.isHeaded(time, Headings.DAY)
                && cells.stream().allMatch(cell -> cell.matches("\\d\\d[01]\\d[0-3]\\d"));
        boolean padded = cells.stream().anyMatch(cell -> cell.matches("0\\d{3}(\\d\\d)?"));
        long endings = cells.stream()
                .map(cell -> cell.substring(cell.length() - 2))
                .distinct()
                .count();
        long hundreds = cells.stream()
                .map(cell -> cell.substring(0, cell.length() - 2))
                .distinct()
                .count();
        if (dates || padded || (endings >= ENDINGS && hundreds > 1)) {
            warnings.add("the times in " + file + " are read as plain numbers, but \"" + cells.getFirst()
                    + "\" could be a date or"
                    + " a time of day. If it is, write it as 2024-03-01 or 09:30:00; if not, give its \"unit\"");
        }
    }

    void checkForCounts(Stamps stamps, int rows, boolean inSeconds) {
        if (!query.count().isEmpty()) {
            return;
        }
        List<Integer> taken = query.otherColumns().map(table::column).toList();
        int[] numbers = table.columns(column -> column != time
                && !filter.concerns(column)
                && !taken.contains(column)
                && Columns.holds(examples, column, cell -> Cells.isNumber(cell) && !TimeColumn.isDate(cell))
                && examples.stream().anyMatch(row -> !row.cell(column).equals("1")));
        int[] headed = IntStream.of(numbers)
                .filter(column -> table.isHeaded(column, Headings.COUNT))
                .toArray();
        if (headed.length > 0 && stamps.isRegular() && !isSerial(headed[0])) {
            throw new InputException(countDoubt(headed[0]));
        }
        int[] unitless = IntStream.of(headed.length > 0 ? headed : numbers)
                .filter(column -> headed.length > 0
                        || (table.unitOf(column).isEmpty() && !table.isHeaded(column, Headings.DURATION)))
                .filter(column -> !isSerial(column))
                .toArray();
        boolean periodic = stamps.isRegular()
                && stamps.distinct() == rows
                && rows >= FEWEST
                && (table.columns(_ -> true).length == 2 || (inSeconds && stamps.step() >= SECONDS_A_MINUTE));
        if (unitless.length > 0 && (headed.length > 0 || periodic)) {
            warnings.add(countDoubt(unitless[0]));
        }
    }

    /** Tools write a row for each metric of a request, for its start and its end, or for a group of requests as well. */
    void checkForRepeats() {
        for (int column : table.columns(column -> column != time && !filter.concerns(column))) {
            List<String> values =
                    examples.stream().map(row -> row.cell(column)).distinct().toList();
            String name = table.nameOf(column);
            String doubt = file + " seems to have several rows for one arrival, and each is replayed: ";
            String all = "; to keep them all, give \"where: {" + name + ": '*'}\"";
            List<String> begins =
                    values.stream().filter(BEGINS.asMatchPredicate()).toList();
            if (table.isHeaded(column, Headings.METRIC) && values.size() > 1) {
                String one = values.contains("http_reqs") ? "http_reqs" : values.getFirst();
                warnings.add(doubt + "\"" + name + "\" has " + values.size() + " values. Choose one, as in \"where: {"
                        + name + ": " + one + "}\"" + all);
            } else if (!begins.isEmpty() && values.stream().anyMatch(ENDS.asMatchPredicate())) {
                warnings.add(doubt + "\"" + name + "\" has starts and ends. Choose the starts, as in \"where: {" + name
                        + ": " + begins.getFirst() + "}\"" + all);
            } else if (values.stream().anyMatch(value -> value.startsWith("Number of samples in transaction"))) {
                warnings.add(doubt + "JMeter's transactions have rows beside their requests. Leave them out with"
                        + " \"except: {" + name + ": Number of samples in transaction*}\"" + all);
            } else if (table.isHeaded(column, Headings.REQUEST_ID)
                    && values.size() >= FEWEST / 2
                    && 3 * values.size() <= 2 * examples.size()) {
                warnings.add(
                        doubt + "the values of \"" + name + "\" repeat. Choose one kind of row with \"where\"" + all);
            }
        }
    }

    private String countDoubt(int column) {
        String name = table.nameOf(column);
        return "\"" + name + "\" in " + file + " may be a count of arrivals. If it is, give \"count: " + name
                + "\"; if each row is one arrival, \"count: " + LogQuery.ONE_EACH + "\"";
    }

    /** Whether a column only numbers the rows. */
    private boolean isSerial(int column) {
        String first = examples.getFirst().cell(column);
        return first.matches("[01]")
                && IntStream.range(0, examples.size())
                        .allMatch(row ->
                                examples.get(row).cell(column).equals(Integer.toString(row + Integer.parseInt(first))));
    }
}
