package dev.nudge.models.queueing.data;

import dev.nudge.InputException;
import dev.nudge.models.queueing.table.Table;
import dev.nudge.text.Row;
import dev.nudge.text.Suggestions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.Stream;

/**
 * Which rows of a file count: those with one of the values in each column of {@code where}, and with none of those in any
 * column of {@code except}. Values are {@linkplain Wildcard wildcards}.
 */
public record RowFilter(SortedMap<String, List<String>> where, SortedMap<String, List<String>> except) {
    Stream<String> columns() {
        return Stream.concat(where.keySet().stream(), except.keySet().stream());
    }

    Applied on(Table table) {
        return new Applied(table, this);
    }

    /** The filter on one table. It notes which of its values any row has had. */
    static final class Applied {
        private final Table table;
        private final List<Condition> conditions = new ArrayList<>();

        private record Condition(
                int column, boolean wanted, List<String> values, List<Wildcard> patterns, boolean[] seen) {
            boolean holds(Row row) {
                boolean found = false;
                for (int value = 0; value < seen.length; value++) {
                    if (patterns.get(value).matches(row.cell(column))) {
                        seen[value] = true;
                        found = true;
                    }
                }
                return found == wanted;
            }
        }

        private Applied(Table table, RowFilter filter) {
            this.table = table;
            add(filter.where(), true);
            add(filter.except(), false);
        }

        boolean keeps(Row row) {
            boolean kept = true;
            for (Condition condition : conditions) {
                kept &= condition.holds(row);
            }
            return kept;
        }

        boolean concerns(int column) {
            return conditions.stream().anyMatch(condition -> condition.column() == column);
        }

        /** The first rows that it keeps, or all the first rows if it keeps none of them. They show what the columns hold. */
        List<Row> examples() {
            List<Row> kept = table.firstRows().stream().filter(this::keeps).toList();
            return kept.isEmpty() ? table.firstRows() : kept;
        }

        /** A warning for each value that no row has had, which is likely to be misspelt. */
        List<String> unmatched() {
            List<String> warnings = new ArrayList<>();
            for (Condition condition : conditions) {
                for (int index = 0; index < condition.seen().length; index++) {
                    String value = condition.values().get(index);
                    if (!condition.seen()[index] && !value.isEmpty()) {
                        warnings.add("no row of " + table.path().getFileName() + " has \"" + value + "\" under \""
                                + table.nameOf(condition.column()) + "\""
                                + Suggestions.hint(value, cellsOf(condition)));
                    }
                }
            }
            return warnings;
        }

        InputException leavesNothing() {
            return new InputException(table.path() + ": "
                    + (conditions.isEmpty() || table.firstRows().isEmpty()
                            ? "there is no row of numbers"
                            : "\"where\" and \"except\" leave no row"
                                    + unmatched().stream()
                                            .findFirst()
                                            .map(why -> ": " + why)
                                            .orElse("")));
        }

        private List<String> cellsOf(Condition condition) {
            return table.firstRows().stream()
                    .map(row -> row.cell(condition.column()))
                    .distinct()
                    .toList();
        }

        private void add(Map<String, List<String>> columns, boolean wanted) {
            columns.forEach((name, values) -> conditions.add(new Condition(
                    table.column(name),
                    wanted,
                    values,
                    values.stream().map(Wildcard::new).toList(),
                    new boolean[values.size()])));
        }
    }
}
