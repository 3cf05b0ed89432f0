package dev.nudge.models.queueing.spec;

import dev.nudge.models.queueing.document.Fields;
import dev.nudge.models.queueing.document.Node;
import dev.nudge.models.queueing.time.Distributions;
import dev.nudge.models.queueing.time.Schedule;
import dev.nudge.models.queueing.time.Variate;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Reads the arrivals at a station: one stream, or a list of them. */
final class ArrivalReader {
    private static final int MOST_IN_A_BATCH = 1_000_000;
    private static final List<String> KEYS = Stream.of(
                    Distributions.KEYS, List.of("class", "batch", "rate"), ReplayReader.OWN_KEYS)
            .flatMap(List::stream)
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
                customerClass(node, fields),
                fields.optional("batch").map(ArrivalReader::batch).orElse(Chances.NONE));
    }

    private int customerClass(Node stream, Fields fields) {
        Node name = fields.optional("class").orElse(null);
        if (name == null) {
            return context.onlyClass(stream, "arrivals must name theirs, as in {exponential: 5, class: %s}");
        }
        return name instanceof Node.Mapping && fields.optional("trace").isPresent() ? 0 : context.classes.indexOf(name);
    }

    private ArrivalSpec.Times times(Node node, Fields fields, String what) {
        String between = "the time between arrivals at " + station;
        if (fields.optional("trace").isPresent()) {
            fields.allowOnly(
                    "beside \"trace\"",
                    Stream.of(ReplayReader.OWN_KEYS, Distributions.FILE_KEYS, List.of("class", "batch"))
                            .flatMap(List::stream)
                            .toArray(String[]::new));
            return new ReplayReader(context, fields, station).read();
        }
        fields.forbid("without \"trace\"", ReplayReader.OWN_KEYS.toArray(String[]::new));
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
