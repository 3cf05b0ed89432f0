package dev.nudge.models.queueing.data;

import dev.nudge.models.queueing.table.Table;
import dev.nudge.text.Row;
import dev.nudge.text.Suggestions;
import dev.nudge.text.cell.CellException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Reads each row's class. */
final class ClassColumn {
    private final int column;
    private final List<String> names;

    /** The one that spells out most comes first, since the order of keys in a network's file must not matter. */
    private final List<Map.Entry<Wildcard, Integer>> values;

    ClassColumn(Table table, LogQuery.Classes classes) {
        this.column = table.column(classes.column());
        this.names = classes.names();
        this.values = classes.values().entrySet().stream()
                .sorted(Comparator.<Map.Entry<String, Integer>>comparingInt(
                                value -> -value.getKey().replace("*", "").length())
                        .thenComparingInt(value -> value.getKey().length()))
                .map(value -> Map.entry(new Wildcard(value.getKey()), value.getValue()))
                .toList();
    }

    int read(Row row) {
        String cell = row.cell(column);
        for (Map.Entry<Wildcard, Integer> value : values) {
            if (value.getKey().matches(cell)) {
                return value.getValue();
            }
        }
        int exact = names.indexOf(cell);
        if (exact >= 0) {
            return exact;
        }
        int[] alike = IntStream.range(0, names.size())
                .filter(index -> names.get(index).equalsIgnoreCase(cell))
                .toArray();
        if (alike.length != 1) {
            throw new CellException(
                    "\"" + cell + "\" is no class. Declare it, give it one under \"values\", or leave out"
                            + " its rows with \"except\"" + Suggestions.hint(cell, names));
        }
        return alike[0];
    }
}
