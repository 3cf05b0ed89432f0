package dev.nudge.models.queueing.time;

import dev.nudge.RandomStream;
import dev.nudge.models.queueing.document.Fields;
import dev.nudge.models.queueing.document.Node;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.hipparchus.special.Erf;
import org.hipparchus.special.Gamma;

/** Reads distributions of times. Draws use {@link StrictMath}, so that they are the same on every machine. */
public final class Distributions {
    private static final List<String> FIRST_KINDS =
            List.of("constant", "exponential", "uniform", "lognormal", "empirical");
    private static final List<String> KINDS = Stream.concat(
                    FIRST_KINDS.stream(), Stream.of("erlang", "triangular", "gamma", "normal", "weibull", "pareto"))
            .toList();

    /** The keys that say what to read from a file of samples, or from a log. */
    public static final List<String> FILE_KEYS = List.of("column", "unit", "count", "where", "except");

    /** The keys of a distribution's mapping. */
    public static final List<String> KEYS =
            Stream.of(KINDS, FILE_KEYS, List.of("shift")).flatMap(List::stream).toList();

    private static final double LEAST_SHAPE = 0.05;
    private static final int MOST_SHAPE = 1_000_000;

    private final Function<Fields, Variate> samples;
    private boolean onlyFirstKinds = true;

    /** {@code samples} reads the keys of an empirical distribution. */
    public Distributions(Function<Fields, Variate> samples) {
        this.samples = samples;
    }

    /** Whether the first release knew every distribution read so far. */
    public boolean onlyFirstKinds() {
        return onlyFirstKinds;
    }

    public Variate read(Node node, String what) {
        if (node instanceof Node.Scalar) {
            throw node.error(what + " must be a distribution, as in {exponential: 5} or {constant: 5}");
        }
        return read(node, new Fields(node, what, KEYS), what);
    }

    /** Reads one from a mapping that may have other keys too. */
    public Variate read(Node node, Fields fields, String what) {
        List<String> kinds = fields.keys().stream().filter(KINDS::contains).toList();
        if (kinds.size() != 1) {
            throw node.error(what + " needs exactly one of " + String.join(", ", KINDS) + ", but has " + kinds);
        }
        String kind = kinds.getFirst();
        onlyFirstKinds &= FIRST_KINDS.contains(kind);
        Node value = fields.required(kind);
        if (!kind.equals("empirical")) {
            fields.forbid("without a file to read", FILE_KEYS.toArray(String[]::new));
        }
        Variate plain = switch (kind) {
            case "constant" -> Variate.constant(value.number("a time", Variate.LONGEST));
            case "exponential" -> Variate.exponential(value.number("a mean time", Variate.LONGEST));
            case "uniform" -> uniform(value);
            case "lognormal" -> lognormal(value);
            case "erlang" -> erlang(value);
            case "triangular" -> triangular(value);
            case "gamma" -> gamma(value);
            case "normal" -> normal(value);
            case "weibull" -> weibull(value);
            case "pareto" -> pareto(value);
            default -> samples.apply(fields);
        };
        double shift = fields.optional("shift")
                .map(time -> time.number("a shift", Variate.LONGEST))
                .orElse(0.0);
        return shift == 0 ? plain : plain.shifted(shift);
    }

    private static Variate uniform(Node ends) {
        double[] times = times(ends, 2, "uniform takes two times, as in [1, 2.5]");
        double low = times[0];
        double high = times[1];
        if (low > high) {
            throw ends.error("uniform's first time, " + low + ", is above its second, " + high);
        }
        return Variate.continuous(random -> random.uniform(low, high), (low + high) / 2, low, high - low);
    }

    private static Variate triangular(Node corners) {
        double[] times = times(corners, 3, "triangular takes three times, as in [1, 2, 5]");
        double low = times[0];
        double mode = times[1];
        double high = times[2];
        if (low > mode || mode > high) {
            throw corners.error("triangular's times must rise: the least, the most likely and the greatest");
        }
        double width = high - low;
        return Variate.continuous(
                random -> {
                    double at = random.nextDouble() * width;
                    return at < mode - low
                            ? low + Math.sqrt(at * (mode - low))
                            : Math.max(low, high - Math.sqrt((width - at) * (high - mode)));
                },
                (low + mode + high) / 3,
                low,
                width);
    }

    private static Variate lognormal(Node node) {
        Fields fields = new Fields(node, "lognormal", "mean", "sd");
        double mean = mean(fields);
        double deviation = deviation(fields);
        if (mean == 0) {
            throw node.error("a lognormal's mean must be above 0");
        }
        // The same bits as RandomStream.lognormal, with what is constant worked out once.
        double variance = StrictMath.log1p(deviation * deviation / (mean * mean));
        double sigma = Math.sqrt(variance);
        return Variate.continuous(
                random -> mean * StrictMath.exp(sigma * random.nextGaussian() - variance / 2), mean, 0, deviation);
    }

    /** A negative draw is drawn again, which raises the mean. */
    private static Variate normal(Node node) {
        Fields fields = new Fields(node, "normal", "mean", "sd");
        double centre = mean(fields);
        double deviation = deviation(fields);
        if (deviation == 0) {
            return Variate.constant(centre);
        }
        double z = centre / deviation;
        double kept = (1 + Erf.erf(z / Math.sqrt(2))) / 2;
        double density = StrictMath.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
        return Variate.continuous(
                random -> {
                    double time;
                    do {
                        time = random.normal(centre, deviation);
                    } while (time < 0);
                    return time;
                },
                centre + deviation * density / kept,
                0,
                deviation);
    }

    private static Variate erlang(Node node) {
        Fields fields = new Fields(node, "erlang", "stages", "mean");
        int stages = fields.required("stages").whole("stages", 1, MOST_SHAPE);
        return gamma(stages, mean(fields) / stages);
    }

    private static Variate gamma(Node node) {
        Fields fields = new Fields(node, "gamma", "shape", "scale", "mean", "sd");
        if (fields.optional("sd").isEmpty()) {
            double shape = shape(fields);
            return gamma(shape, scale(fields, shape));
        }
        fields.forbid("beside \"mean\" and \"sd\"", "shape", "scale");
        double mean = mean(fields);
        double deviation = deviation(fields);
        if (deviation == 0) {
            return Variate.constant(mean);
        }
        if (mean == 0) {
            throw node.error("a gamma's mean must be above 0");
        }
        return gamma(mean * mean / (deviation * deviation), deviation * deviation / mean);
    }

    private static Variate gamma(double shape, double scale) {
        return Variate.continuous(
                random -> scale * standardGamma(random, shape), shape * scale, 0, Math.sqrt(shape) * scale);
    }

    /** Marsaglia and Tsang's rejection method, which takes the same time for any shape. */
    private static double standardGamma(RandomStream random, double shape) {
        if (shape < 1) {
            return standardGamma(random, shape + 1) * StrictMath.exp(-random.nextExponential() / shape);
        }
        double d = shape - 1.0 / 3;
        while (true) {
            double x = random.nextGaussian();
            double root = 1 + x / Math.sqrt(9 * d);
            double v = root * root * root;
            if (v > 0 && -random.nextExponential() < x * x / 2 + d * (1 - v + StrictMath.log(v))) {
                return d * v;
            }
        }
    }

    private static Variate weibull(Node node) {
        Fields fields = new Fields(node, "weibull", "shape", "scale", "mean");
        double shape = shape(fields);
        double meanPerScale = Gamma.gamma(1 + 1 / shape);
        double scale = scale(fields, meanPerScale);
        return Variate.continuous(random -> random.weibull(scale, shape), scale * meanPerScale, 0, scale / shape);
    }

    private static Variate pareto(Node node) {
        Fields fields = new Fields(node, "pareto", "shape", "scale", "mean");
        double shape = shape(fields);
        if (shape <= 1) {
            throw fields.required("shape").error("a Pareto's shape must be above 1, or its mean would be infinite");
        }
        double meanPerScale = shape / (shape - 1);
        double scale = scale(fields, meanPerScale);
        return Variate.continuous(random -> random.pareto(scale, shape), scale * meanPerScale, scale, scale / shape);
    }

    private static double shape(Fields fields) {
        Node node = fields.required("shape");
        double shape = node.number("a shape", MOST_SHAPE);
        if (shape < LEAST_SHAPE) {
            throw node.error("a shape must be at least " + LEAST_SHAPE + ", but is " + shape);
        }
        return shape;
    }

    /** The scale, given either as itself or by the mean. */
    private static double scale(Fields fields, double meanPerScale) {
        if (fields.optional("mean").isEmpty()) {
            return fields.required("scale").positive("a scale", Variate.LONGEST);
        }
        fields.forbid("beside \"mean\"", "scale");
        return fields.required("mean").positive("a mean time", Variate.LONGEST) / meanPerScale;
    }

    private static double mean(Fields fields) {
        return fields.required("mean").number("a mean time", Variate.LONGEST);
    }

    private static double deviation(Fields fields) {
        return fields.required("sd").number("a standard deviation", Variate.LONGEST);
    }

    private static double[] times(Node node, int count, String usage) {
        if (!(node instanceof Node.Sequence list) || list.items().size() != count) {
            throw node.error(usage);
        }
        return list.items().stream()
                .mapToDouble(item -> item.number("a time", Variate.LONGEST))
                .toArray();
    }
}
