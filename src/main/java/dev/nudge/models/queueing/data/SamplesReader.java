package dev.nudge.models.queueing.data;

import dev.nudge.InputException;
import dev.nudge.models.queueing.table.Table;
import dev.nudge.models.queueing.time.Variate;
import dev.nudge.text.Row;
import dev.nudge.text.cell.CellException;
import dev.nudge.text.cell.Cells;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a column of samples, perhaps with a count for each, or HdrHistogram's table of percentiles. */
final class SamplesReader {
    /** In a table of percentiles, the number of values up to each. */
    private static final int TOTAL_COUNT = 2;

    private final Table table;
    private final Samples.Query query;
    private final RowFilter.Applied filter;
    private final int column;
    private final boolean percentiles;
    private final LengthColumn samples;
    private final @Nullable LengthColumn counts;
    private final DoubleList values = new DoubleList();

    /** The sum of the counts up to each value, if there are counts. */
    private final DoubleList totals = new DoubleList();

    private double total;
    private long skipped;
    private long firstSkipped;
    private boolean ended;

    private SamplesReader(Table table, int column, Samples.Query query) {
        this.table = table;
        this.query = query;
        this.filter = query.filter().on(table);
        this.column = column;
        this.percentiles = Table.isPercentileHeader(table.header());
        this.samples = new LengthColumn(table, column, filter.examples(), "a sample", query.unit());
        this.counts = percentiles || hasCounts(query)
                ? new LengthColumn(
                        table,
                        percentiles ? TOTAL_COUNT : table.column(query.count()),
                        filter.examples(),
                        "a count",
                        Optional.empty())
                : null;
    }

    static Samples read(Path file, Samples.Query query) {
        List<String> names = Stream.concat(
                        Stream.of(query.column(), hasCounts(query) ? query.count() : ""),
                        query.filter().columns())
                .filter(name -> !name.isEmpty())
                .toList();
        Table table = Table.open(file, names, false);
        int column = query.column().isEmpty() ? find(table, query) : table.column(query.column());
        return new SamplesReader(table.withEmptyCellsIn(column, true), column, query).read();
    }

    private static boolean hasCounts(Samples.Query query) {
        return !query.count().isEmpty() && !query.count().equals(LogQuery.ONE_EACH);
    }

    /** The only column of numbers. Cells such as 9:30:00 are times of day, unless their header or the lack of others says not. */
    private static int find(Table table, Samples.Query query) {
        if (Table.isPercentileHeader(table.header())) {
            return 0;
        }
        RowFilter.Applied filter = query.filter().on(table);
        List<Row> examples = filter.examples();
        int count = hasCounts(query) ? table.column(query.count()) : -1;
        int[] all = table.columns(column -> column != count
                && Columns.isFilled(examples, column)
                && Columns.holds(examples, column, cell -> Cells.isNumber(cell) || Cells.isDuration(cell)));
        int[] likely = IntStream.of(all)
                .filter(column -> !Columns.holds(examples, column, Cells::isTimestamp)
                        || table.isHeaded(column, Headings.DURATION)
                        || (Columns.holds(examples, column, cell -> cell.matches("0?0:.*"))
                                && !Columns.rises(examples, column)))
                .toArray();
        int[] columns = likely.length > 0 ? likely : all;
        if (columns.length > 1) {
            throw table.error(examples.getFirst(), Columns.several("numbers", table, columns));
        }
        if (columns.length == 0) {
            throw new InputException(table.path() + ": there is no row of numbers");
        }
        if (likely.length == 0
                && query.unit().isEmpty()
                && !table.nameOf(columns[0]).contains(":")
                && examples.size() > 2
                && Columns.rises(examples, columns[0])) {
            throw new InputException(
                    table.path() + ": \"" + table.nameOf(columns[0]) + "\" rises as times of day do. Give"
                            + " the file as \"trace\"; or, if they are lengths of time, name the column with \"column\"");
        }
        if (table.isHeaded(columns[0], Headings.COUNT) && table.header().size() > 1) {
            throw new InputException(
                    table.path() + ": its only numbers are the counts in \"" + table.nameOf(columns[0])
                            + "\". Give each row one value, and \"count\"; or, if these are the samples, name them with \"column\"");
        }
        return columns[0];
    }

    private Samples read() {
        do {
            values.clear();
            totals.clear();
            total = 0;
            skipped = 0;
            ended = false;
            table.forEachRow(percentiles ? this::addPercentile : this::add);
        } while (samples.reader().startOver()
                || (counts != null && counts.reader().startOver()));
        if (values.size() == 0 || (counts != null && total == 0)) {
            throw filter.leavesNothing();
        }
        return new Samples(
                table.path(),
                values.size(),
                counts == null
                        ? Variate.empirical(values::get, values.size())
                        : Variate.histogram(
                                values.stream().toArray(), totals.stream().toArray(), percentiles),
                table.unitLabel(column),
                samples.showsUnits(),
                warnings());
    }

    private void add(Row row) {
        if (!filter.keeps(row)) {
            return;
        }
        // A spreadsheet's error at the start of a line could also be a comment.
        if (row.cell(column).isEmpty() || (column == 0 && row.cell(0).startsWith("#"))) {
            firstSkipped = skipped++ == 0 ? row.line() : firstSkipped;
            return;
        }
        values.add(samples.read(row));
        if (counts != null) {
            total += counts.read(row);
            totals.add(total);
        }
    }

    /** Tools such as wrk2 print more below the table. */
    private void addPercentile(Row row) {
        if (Table.isPercentileHeader(row.cells())) {
            throw new CellException("a second table of percentiles starts here; keep one of them");
        }
        if (ended || counts == null) {
            return;
        }
        double value = samples.read(row);
        double upTo = counts.whole(row);
        if (upTo < total || (values.size() > 0 && value < values.get(values.size() - 1))) {
            throw new CellException("the values and counts of a table of percentiles must rise, but fall here");
        }
        total = upTo;
        values.add(value);
        totals.add(total);
        ended = row.cell(1).matches("1([.,]0*)?") && !Cells.isNumber(row.cell(TOTAL_COUNT + 1));
    }

    private List<String> warnings() {
        List<String> warnings = new ArrayList<>(filter.unmatched());
        samples.reader().doubt().ifPresent(warnings::add);
        Optional.ofNullable(counts).flatMap(column -> column.reader().doubt()).ifPresent(warnings::add);
        Path file = table.path().getFileName();
        if (percentiles && !ended) {
            warnings.add("the table of percentiles in " + file + " ends before the percentile 1, so its longest times"
                    + " are missing");
        }
        if (skipped > 0) {
            warnings.add(file + ":" + firstSkipped + " has no sample, and is left out"
                    + (skipped > 1 ? " with " + (skipped - 1) + " more such rows" : "")
                    + "; if those were the longest, as timeouts are, the rest are too short. Fill them in, or give \"except: {"
                    + table.nameOf(column) + ": ''}\"");
        }
        if (!percentiles && query.count().isEmpty()) {
            IntStream.of(table.columns(other -> table.isHeaded(other, Headings.PERCENTILE)))
                    .limit(1)
                    .forEach(
                            _ -> warnings.add(
                                    file + " lists percentiles, but each row is drawn as often as any other. Give"
                                            + " each its share with \"count\", or give an .hgrm table; if that is meant, \"count: 1\""));
            IntStream.of(table.columns(other -> other != column
                            && table.isHeaded(other, Headings.COUNT)
                            && Columns.holds(filter.examples(), other, Cells::isNumber)))
                    .limit(1)
                    .mapToObj(table::nameOf)
                    .forEach(name -> warnings.add("\"" + name + "\" in " + file
                            + " may count the samples of each value. If" + " it does, give \"count: " + name
                            + "\"; if each row is one sample, \"count: 1\""));
        }
        IntStream.of(table.columns(other -> table.isHeaded(other, Headings.METRIC) && !filter.concerns(other)))
                .filter(other -> filter.examples().stream()
                                .map(row -> row.cell(other))
                                .distinct()
                                .count()
                        > 1)
                .mapToObj(table::nameOf)
                .forEach(name -> warnings.add("the samples in " + file
                        + " are of several metrics; choose one with \"where: {" + name + ": NAME}\""));
        return warnings;
    }
}
