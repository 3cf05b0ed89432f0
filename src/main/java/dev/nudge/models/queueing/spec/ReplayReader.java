package dev.nudge.models.queueing.spec;

import dev.nudge.models.queueing.data.ArrivalLog;
import dev.nudge.models.queueing.data.LogEntries;
import dev.nudge.models.queueing.data.LogQuery;
import dev.nudge.models.queueing.document.Fields;
import dev.nudge.models.queueing.document.Node;
import dev.nudge.models.queueing.time.Variate;
import dev.nudge.text.Keywords;
import dev.nudge.text.cell.TimeUnitName;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads a stream of arrivals that replays a log. */
final class ReplayReader {
    /** The keys that only such a stream has. */
    static final List<String> OWN_KEYS = List.of("trace", "start", "speed", "gaps", "spread", "service");

    private final ReadingContext context;
    private final Fields fields;
    private final Node name;
    private final String station;

    /** The keys under {@code service}, if that is more than a column's name. */
    private final Optional<Fields> service;

    ReplayReader(ReadingContext context, Fields fields, String station) {
        this.context = context;
        this.fields = fields;
        this.name = fields.required("trace");
        this.station = station;
        this.service = fields.optional("service")
                .filter(node -> !(node instanceof Node.Scalar))
                .map(node ->
                        new Fields(node, "the service in a log", "column", "unit", "start", "end", "per", "shift"));
    }

    ArrivalSpec.Replay read() {
        LogQuery query = query();
        ArrivalLog log = context.files.log(name, query);
        LogEntries entries = log.entries();
        context.warnings.addAll(log.warnings());
        double speed = fields.optional("speed")
                .map(node -> node.positive("speed", Variate.LONGEST))
                .orElse(1.0);
        double logUnit = lengthOfUnit(log, query);
        double span = entries.offset(entries.size() - 1);
        Optional<Double> spread = fields.optional("spread").map(node -> node.number("spread", Variate.LONGEST));
        double step =
                query.hasCounts() && log.stamps().isRegular() ? log.stamps().step() * logUnit : 0;
        ArrivalSpec.Replay replay = new ArrivalSpec.Replay(
                log,
                fields.optional("start")
                        .map(node -> log.clock().offsetOf(node, span))
                        .orElse(0.0),
                logUnit / speed,
                spread.orElse(step) / speed,
                query.service() == null ? 0 : lengthOfServiceUnit(query.service(), log, logUnit),
                service.flatMap(keys -> keys.optional("shift"))
                        .map(node -> node.number("a shift", Variate.LONGEST))
                        .orElse(0.0));
        double last = replay.timeOf(entries.size() - 1);
        if (last < 0) {
            throw fields.required("start").error("\"start\" is after the log's last entry");
        }
        double meanGap = (last + replay.spread()) / Math.max(1, entries.arrivals());
        context.needed(
                name,
                "the time between arrivals at " + station,
                Variate.exponential(Math.min(meanGap, Variate.LONGEST)));
        if (entries.hasServices()) {
            context.needed(fields.required("service"), "the service in the log at " + station, replay.services());
        }
        if (spread.isEmpty() && step == 0) {
            context.unspread.add(new CoarseStamps(replay, speed));
        }
        return replay;
    }

    private LogQuery query() {
        Node column = fields.optional("column").orElse(null);
        List<Node> columns = column instanceof Node.Sequence list
                ? list.items()
                : fields.optional("column").stream().toList();
        if (column != null && (columns.isEmpty() || columns.size() > 2)) {
            throw column.error("\"column\" names the times, or the dates and the times of day, as in [date, time]");
        }
        return new LogQuery(
                columns.stream().map(each -> each.text("column")).toList(),
                column instanceof Node.Sequence,
                DataKeys.unit(fields),
                fields.optional("gaps").map(flag -> flag.flag("gaps")),
                DataKeys.text(fields, "count"),
                DataKeys.filter(fields),
                fields.optional("service").map(this::service).orElse(null),
                classes());
    }

    private LogQuery.Service service(Node node) {
        if (service.isEmpty()) {
            return new LogQuery.Length(node.text("service"), Optional.empty());
        }
        Fields keys = service.get();
        if (keys.optional("column").isPresent()) {
            keys.allowOnly("beside \"column\"", "column", "unit", "shift");
            return new LogQuery.Length(DataKeys.text(keys, "column"), DataKeys.unit(keys));
        }
        if (keys.optional("end").isPresent()) {
            keys.allowOnly("beside \"end\"", "start", "end", "shift");
            return new LogQuery.Span(DataKeys.text(keys, "start"), DataKeys.text(keys, "end"));
        }
        SortedMap<String, Double> weights = new TreeMap<>();
        keys.entries("per").forEach(term -> weights.put(term.key(), term.value().number("a time", Variate.LONGEST)));
        if (weights.isEmpty()) {
            throw node.error("the service in a log needs \"column\", \"end\" or \"per\", as in {per: {tokens: 0.02}}");
        }
        keys.allowOnly("beside \"per\"", "per", "shift");
        return new LogQuery.Sum(weights);
    }

    private LogQuery.@Nullable Classes classes() {
        if (!(fields.optional("class").orElse(null) instanceof Node.Mapping node)) {
            return null;
        }
        if (context.classes.declared().isEmpty()) {
            throw node.error("declare the classes under \"classes\" at the top of the file");
        }
        Fields keys = new Fields(node, "the class in a log", "column", "values");
        SortedMap<String, Integer> values = new TreeMap<>();
        keys.entries("values").forEach(value -> values.put(value.key(), context.classes.indexOf(value.value())));
        return new LogQuery.Classes(
                keys.required("column").text("column"),
                context.classes.declared().stream().map(Node.Entry::key).toList(),
                values);
    }

    /** The unit of the log's times, in the network's. */
    private double lengthOfUnit(ArrivalLog log, LogQuery query) {
        Optional<TimeUnitName> own = TimeUnitName.endOf(context.unit);
        if (log.clock().showsUnit() && !log.ofGaps()) {
            fields.forbid("for a log of dates or times of day", "unit");
        }
        Optional<TimeUnitName> unit = log.clock().showsUnit()
                ? log.clock().unit()
                : query.unit().or(() -> own.flatMap(_ -> log.clock().unit()));
        if (unit.isPresent()) {
            return context.lengthOf(unit.get(), name);
        }
        Optional<TimeUnitName> apparent = log.clock().apparentUnit();
        if (own.isPresent() && apparent.isPresent() && !apparent.equals(own)) {
            throw name.error("the log's numbers look like dates counted in " + Keywords.of(apparent.get())
                    + ", but the network's unit is " + context.unit + "; give the log's own with \"unit\"");
        }
        return 1;
    }

    /** The unit of the log's service times, in the network's. {@code logUnit} is that of its times of arrival. */
    private double lengthOfServiceUnit(LogQuery.Service asked, ArrivalLog log, double logUnit) {
        Node node = fields.required("service");
        if (asked instanceof LogQuery.Span
                && !log.clock().showsUnit()
                && fields.optional("unit").isPresent()) {
            return logUnit;
        }
        if (log.serviceUnit().isPresent()) {
            return context.lengthOf(log.serviceUnit().get(), node);
        }
        if (asked instanceof LogQuery.Length length
                && TimeUnitName.endOf(context.unit).isPresent()) {
            throw node.error("nothing names the unit of \"" + length.column() + "\"; give it, as in {column: "
                    + length.column() + ", unit: " + context.unit + "}");
        }
        return asked instanceof LogQuery.Span && !log.clock().showsUnit() ? logUnit : 1;
    }
}
