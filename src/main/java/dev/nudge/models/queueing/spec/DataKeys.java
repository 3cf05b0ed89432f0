package dev.nudge.models.queueing.spec;

import dev.nudge.models.queueing.data.RowFilter;
import dev.nudge.models.queueing.data.Samples;
import dev.nudge.models.queueing.document.Fields;
import dev.nudge.models.queueing.document.Node;
import dev.nudge.models.queueing.time.Variate;
import dev.nudge.text.cell.TimeUnitName;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/** Reads the keys that logs and samples share, and those of samples. */
final class DataKeys {
    private DataKeys() {}

    /** The distribution beside {@code empirical}, in the network's unit. */
    static Variate samples(Fields fields, ReadingContext context) {
        Node name = fields.required("empirical");
        Optional<TimeUnitName> given = unit(fields);
        Samples samples = context.files.samples(
                name, new Samples.Query(text(fields, "column"), given, text(fields, "count"), filter(fields)));
        context.warnings.addAll(samples.warnings());
        Optional<TimeUnitName> unit = samples.showsUnits() ? Optional.of(TimeUnitName.SECONDS) : given;
        if (unit.isPresent()) {
            return samples.times().scaled(context.lengthOf(unit.get(), name));
        }
        Optional<TimeUnitName> own = TimeUnitName.endOf(context.unit);
        samples.unitLabel()
                .filter(label -> own.isPresent() && !TimeUnitName.endOf(label).equals(own))
                .ifPresent(label ->
                        context.warnings.add("the samples in " + samples.file().getFileName()
                                + " are headed \"" + label + "\", but are read in the network's unit, " + context.unit
                                + "; to convert them, give their own \"unit\" beside \"empirical\""));
        return samples.times();
    }

    /** The value of a key, or an empty text if it is absent. */
    static String text(Fields fields, String key) {
        return fields.optional(key).map(node -> node.text(key)).orElse("");
    }

    static Optional<TimeUnitName> unit(Fields fields) {
        return fields.optional("unit")
                .map(node -> TimeUnitName.endOf(node.text("unit"))
                        .orElseThrow(() -> node.error("a file's unit must be one of " + TimeUnitName.USUAL)));
    }

    static RowFilter filter(Fields fields) {
        return new RowFilter(valuesByColumn(fields, "where"), valuesByColumn(fields, "except"));
    }

    private static SortedMap<String, List<String>> valuesByColumn(Fields fields, String key) {
        SortedMap<String, List<String>> columns = new TreeMap<>();
        for (Node.Entry entry : fields.entries(key)) {
            List<Node> values = entry.value() instanceof Node.Sequence list ? list.items() : List.of(entry.value());
            columns.put(
                    entry.key(),
                    values.stream()
                            .map(value -> value.isNull() ? "" : value.text("a value under \"" + key + "\""))
                            .toList());
        }
        return columns;
    }
}
