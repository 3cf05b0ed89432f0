package dev.nudge.models.queueing.data;

import dev.nudge.text.cell.TimeUnitName;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a network asks of a log.
 *
 * @param columns of the times: none if they are to be found, one, or the dates and the times of day
 * @param exactly whether those are all that the times need, so that no column of dates is looked for
 * @param unit of the times, if the network gives it
 * @param gaps whether the times are gaps between arrivals, if the network says
 * @param count the column of how many customers a row stands for; {@link #ONE_EACH}; or empty if the network does not say
 */
public record LogQuery(
        List<String> columns,
        boolean exactly,
        Optional<TimeUnitName> unit,
        Optional<Boolean> gaps,
        String count,
        RowFilter filter,
        @Nullable Service service,
        @Nullable Classes classes) {
    /** The {@code count} that says that each row is one. */
    public static final String ONE_EACH = "1";

    /** Where a row's service time comes from. */
    public sealed interface Service {}

    /** A column of lengths of time, and its unit if the network gives that. */
    public record Length(String column, Optional<TimeUnitName> unit) implements Service {}

    /** The time from one column to another. {@code start} is empty for the time of arrival. */
    public record Span(String start, String end) implements Service {}

    /** The sum of some columns, each times its weight, which is in the network's unit. */
    public record Sum(SortedMap<String, Double> weights) implements Service {}

    /**
     * A column that gives each row's class.
     *
     * @param names the network's classes, by index. A cell that none of {@code values} matches must be one of them
     * @param values the index of a class for each of some {@linkplain Wildcard wildcards}
     */
    public record Classes(String column, List<String> names, SortedMap<String, Integer> values) {}

    /** Whether a column says how many arrivals each row stands for. */
    public boolean hasCounts() {
        return !count.isEmpty() && !count.equals(ONE_EACH);
    }

    /** The columns that it names for something other than the times of arrival and the filter. */
    Stream<String> otherColumns() {
        Stream<String> ofService = switch (service) {
            case null -> Stream.empty();
            case Length length -> Stream.of(length.column());
            case Span span -> Stream.of(span.end());
            case Sum sum -> sum.weights().keySet().stream();
        };
        return Stream.concat(ofService, Stream.of(hasCounts() ? count : "", classes == null ? "" : classes.column()))
                .filter(name -> !name.isEmpty());
    }
}
