package dev.nudge.models.queueing;

import dev.nudge.RandomStream;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * A distribution of times.
 *
 * @param mean in the file's unit
 * @param least in the file's unit
 * @param spread the width of a continuous distribution, roughly; 0 for a discrete one
 * @param values the equally likely values of a discrete distribution
 */
record Variate(
        ToDoubleFunction<RandomStream> source,
        double mean,
        double least,
        double spread,
        Supplier<DoubleStream> values) {
    /** With a mean and a spread of so many ticks, the errors of rounding up and down cancel. */
    private static final double FEWEST_MEAN_TICKS = 100;

    private static final double FEWEST_SPREAD_TICKS = 10;

    /** In the file's unit. Times of this length still fit in default ticks with room to add them up. */
    static final double LONGEST = 1e12;

    /** Reads one. {@code samples} gives the values in a file and a column. */
    static Variate of(Node node, String what, BiFunction<Node, String, double[]> samples) {
        if (node instanceof Node.Scalar) {
            throw node.error(what + " must be a distribution, as in {exponential: 5} or {constant: 5}");
        }
        Fields fields = new Fields(
                node, what, "constant", "exponential", "uniform", "lognormal", "empirical", "column", "shift");
        List<String> kinds = fields.keys().stream()
                .filter(key -> !key.equals("shift") && !key.equals("column"))
                .toList();
        if (kinds.size() != 1) {
            throw node.error(
                    what + " needs exactly one of constant, exponential, uniform, lognormal and empirical, but has "
                            + kinds);
        }
        Node value = fields.required(kinds.getFirst());
        Optional<Node> column = fields.optional("column");
        if (column.isPresent() && !kinds.contains("empirical")) {
            throw column.get().error("\"column\" belongs only to an empirical distribution");
        }
        Variate plain = switch (kinds.getFirst()) {
            case "constant" -> constant(value.number("a time", LONGEST));
            case "exponential" -> exponential(value.number("a mean time", LONGEST));
            case "uniform" -> uniform(value);
            case "lognormal" -> lognormal(value);
            default ->
                empirical(samples.apply(
                        value, column.map(name -> name.text("column")).orElse("")));
        };
        double shift = fields.optional("shift")
                .map(time -> time.number("a shift", LONGEST))
                .orElse(0.0);
        return shift == 0 ? plain : plain.shifted(shift);
    }

    /** A draw in ticks. */
    long draw(RandomStream random, Tick tick) {
        return tick.positiveTicks(source.applyAsDouble(random));
    }

    boolean isConstant() {
        return spread == 0 && values.get().allMatch(value -> value == least);
    }

    /** Whether rounding the draws to a tick leaves their mean within the tolerance. */
    boolean isServedBy(Tick tick) {
        double meanTicks = mean * tick.perUnit();
        if (meanTicks * Tick.TOLERANCE >= 1) {
            return true;
        }
        if (spread > 0) {
            return meanTicks >= FEWEST_MEAN_TICKS && spread * tick.perUnit() >= FEWEST_SPREAD_TICKS;
        }
        double bias = values.get()
                .map(value -> tick.positiveTicks(value) - value * tick.perUnit())
                .average()
                .orElseThrow();
        return Math.abs(bias) <= Tick.TOLERANCE * meanTicks;
    }

    private Variate shifted(double shift) {
        return new Variate(
                random -> shift + source.applyAsDouble(random),
                shift + mean,
                shift + least,
                spread,
                () -> values.get().map(value -> shift + value));
    }

    private static Variate constant(double time) {
        return new Variate(random -> time, time, time, 0, () -> DoubleStream.of(time));
    }

    private static Variate continuous(ToDoubleFunction<RandomStream> source, double mean, double least, double spread) {
        return new Variate(source, mean, least, spread, () -> DoubleStream.of(mean));
    }

    private static Variate exponential(double mean) {
        return continuous(random -> random.exponential(mean), mean, 0, mean);
    }

    private static Variate uniform(Node ends) {
        if (!(ends instanceof Node.Sequence list) || list.items().size() != 2) {
            throw ends.error("uniform takes two times, as in [1, 2.5]");
        }
        double low = list.items().get(0).number("a time", LONGEST);
        double high = list.items().get(1).number("a time", LONGEST);
        if (low > high) {
            throw ends.error("uniform's first time, " + low + ", is above its second, " + high);
        }
        return continuous(random -> random.uniform(low, high), (low + high) / 2, low, high - low);
    }

    private static Variate lognormal(Node node) {
        Fields fields = new Fields(node, "lognormal", "mean", "sd");
        double mean = fields.required("mean").number("a mean time", LONGEST);
        double deviation = fields.required("sd").number("a standard deviation", LONGEST);
        if (mean == 0) {
            throw node.error("a lognormal's mean must be above 0");
        }
        return continuous(random -> random.lognormal(mean, deviation), mean, 0, deviation);
    }

    private static Variate empirical(double[] values) {
        return new Variate(
                random -> values[random.nextInt(values.length)],
                Arrays.stream(values).average().orElseThrow(),
                Arrays.stream(values).min().orElseThrow(),
                0,
                () -> Arrays.stream(values));
    }
}
