package dev.nudge.models.queueing.spec;

import dev.nudge.models.queueing.csv.ArrivalLog;
import dev.nudge.models.queueing.csv.TimeUnitName;
import dev.nudge.models.queueing.document.Fields;
import dev.nudge.models.queueing.document.Node;
import dev.nudge.models.queueing.time.Distributions;
import dev.nudge.models.queueing.time.Schedule;
import dev.nudge.models.queueing.time.Variate;
import dev.nudge.text.Keywords;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Reads the arrivals at a station: one stream, or a list of them. */
final class ArrivalReader {
    private static final int MOST_IN_A_BATCH = 1_000_000;
    private static final List<String> KEYS = Stream.concat(
                    Distributions.KEYS.stream(), Stream.of("class", "batch", "rate", "trace", "unit", "start", "speed"))
            .toList();

    private final ReadingContext context;
    private final String station;

    ArrivalReader(ReadingContext context, String station) {
        this.context = context;
        this.station = station;
    }

    List<ArrivalSpec> read(Node node) {
        context.plainOnlyIf(node instanceof Node.Mapping);
        return node instanceof Node.Sequence streams
                ? streams.items().stream().map(this::stream).toList()
                : List.of(stream(node));
    }

    private ArrivalSpec stream(Node node) {
        String what = "the arrivals at " + station;
        if (node instanceof Node.Scalar) {
            throw node.error(what + " must be a distribution, as in {exponential: 5} or {constant: 5}");
        }
        Fields fields = new Fields(node, what, KEYS);
        context.plainOnlyIf(Distributions.KEYS.containsAll(fields.keys()));
        return new ArrivalSpec(
                times(node, fields, what),
                fields.optional("class")
                        .map(context.classes::indexOf)
                        .orElseGet(() -> context.onlyClass(
                                node, "arrivals must name theirs, as in {exponential: 5, class: %s}")),
                fields.optional("batch").map(ArrivalReader::batch).orElse(Chances.NONE));
    }

    private ArrivalSpec.Times times(Node node, Fields fields, String what) {
        String between = "the time between arrivals at " + station;
        if (fields.optional("trace").isPresent()) {
            fields.allowOnly("beside \"trace\"", "trace", "column", "unit", "start", "speed", "class", "batch");
            return replay(fields, between);
        }
        fields.forbid("without \"trace\"", "unit", "start", "speed");
        if (fields.optional("rate").isPresent()) {
            fields.allowOnly("beside \"rate\"", "rate", "class", "batch");
            Schedule rate = Schedule.read(
                    fields.required("rate"),
                    "the rate of " + what,
                    value -> value.number("a rate", Variate.LONGEST),
                    context.needs);
            if (rate.most() > 0) {
                context.needed(node, between, Variate.exponential(Math.min(1 / rate.most(), Variate.LONGEST)));
            }
            return new ArrivalSpec.Rate(rate);
        }
        Variate gaps = context.distributions.read(node, fields, what);
        if (gaps.mean() == 0) {
            throw node.error(between + " must be above 0");
        }
        return new ArrivalSpec.Gaps(context.needed(node, between, gaps));
    }

    private ArrivalSpec.Replay replay(Fields fields, String between) {
        Node name = fields.required("trace");
        ArrivalLog log = context.files.log(
                name,
                fields.optional("column").map(column -> column.text("column")).orElse(""));
        double speed = fields.optional("speed")
                .map(node -> node.positive("speed", Variate.LONGEST))
                .orElse(1.0);
        ArrivalSpec.Replay replay = new ArrivalSpec.Replay(
                log, fields.optional("start").map(log::offsetOf).orElse(0.0), unitsPerLogUnit(fields, log) / speed);
        double last = replay.timeOf(replay.entries() - 1);
        if (last < 0) {
            throw fields.required("start").error("\"start\" is after the log's last entry");
        }
        context.needed(name, between, Variate.exponential(Math.min(last / replay.entries(), Variate.LONGEST)));
        return replay;
    }

    private double unitsPerLogUnit(Fields fields, ArrivalLog log) {
        Optional<TimeUnitName> own = TimeUnitName.endOf(context.unit);
        Optional<TimeUnitName> logs;
        if (log.hasTimestamps()) {
            fields.forbid("for a log of dates or times of day", "unit");
            logs = Optional.of(TimeUnitName.SECONDS);
        } else {
            logs = fields.optional("unit")
                    .map(node -> TimeUnitName.endOf(node.text("unit"))
                            .orElseThrow(() -> node.error("a log's unit must be one of " + TimeUnitName.USUAL)))
                    .or(() -> own.isPresent() ? log.labelledUnit() : Optional.empty());
        }
        if (logs.isEmpty()) {
            Optional<TimeUnitName> apparent = log.apparentUnit();
            if (own.isPresent() && apparent.isPresent() && !apparent.equals(own)) {
                throw fields.required("trace")
                        .error("the log's numbers look like dates counted in " + Keywords.of(apparent.get())
                                + ", but the network's unit is " + context.unit + "; give the log's own with \"unit\"");
            }
            return 1;
        }
        return logs.get()
                .in(own.orElseThrow(() -> fields.required("trace")
                        .error("to convert the log's times, the network's \"unit\" must be one of "
                                + TimeUnitName.USUAL)));
    }

    private static Chances batch(Node node) {
        if (node instanceof Node.Scalar) {
            return Chances.certain(node.whole("batch", 1, MOST_IN_A_BATCH));
        }
        Map<Integer, Node> sizes = new TreeMap<>();
        for (Node.Entry entry : node.entries("batch")) {
            if (sizes.put(entry.keyAsValue().whole("the size of a batch", 1, MOST_IN_A_BATCH), entry.value()) != null) {
                throw entry.error("duplicate key \"" + entry.key() + "\"");
            }
        }
        Chances batch = Chances.read(sizes, node, "of the batch sizes");
        if (batch.sum() < 1 - Chances.ROUNDING) {
            throw node.error(
                    "the probabilities of the batch sizes add up to " + (float) batch.sum() + ", and not to 1");
        }
        return batch;
    }
}
