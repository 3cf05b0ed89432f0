package dev.nudge.graph;

import dev.nudge.InputException;
import dev.nudge.text.Headers;
import dev.nudge.text.Numbers;
import dev.nudge.text.Suggestions;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Which of the edges' attributes is their latency, and how it becomes ticks. */
public sealed interface LatencyColumn {
    /** The name of the third cell in an edge list that has no header. */
    String THIRD = "$3";

    /**
     * The attribute to read, if any is.
     *
     * @param names of all the attributes
     * @param numeric whether an attribute holds numbers
     * @param lone whether the file is a table with just one column beside its nodes
     */
    Optional<String> among(
            Path file, Collection<String> names, Predicate<String> numeric, boolean lone, Consumer<String> warnings);

    /** The ticks of a value. {@code place} starts an error's message. */
    long ticks(String place, BigDecimal value);

    /** The attribute whose name says that it is one, in ticks. Whatever else might be one is named in a warning. */
    record Found() implements LatencyColumn {
        private static final Pattern PLAIN =
                Pattern.compile("\\$3|((link|propagation) )?(latency|delay)( in)?( ticks)?|ticks");
        private static final Pattern WITH_UNIT = Pattern.compile(
                "((link|propagation) )?(latency|delay)( in)? ([pnuµμm]?s(ec(ond)?s?)?|(nano|micro|milli)s(econds)?|min)");

        /** An edge list's only other column is its latency under any of these names, and saved runs rely on that. */
        private static final Pattern LIKELY_IF_ALONE = Pattern.compile(
                "weight|w|lat|cost|length|dist(ance)?|lookahead|rtt|value|(.* )?(time|duration|[nuµμm]s|seconds|minutes)");

        /** Numbers that nobody would take for a latency. */
        private static final Pattern OTHER =
                Pattern.compile("(.* )?(id|key|index|bandwidth|bw|capacity|[kmg]?bps|speed)( .*)?");

        @Override
        public Optional<String> among(
                Path file,
                Collection<String> names,
                Predicate<String> numeric,
                boolean lone,
                Consumer<String> warnings) {
            List<String> plain = names.stream()
                    .filter(name -> name.equals(THIRD) || is(PLAIN, name))
                    .toList();
            List<String> likely = names.stream()
                    .filter(name -> is(WITH_UNIT, name) || (lone && is(LIKELY_IF_ALONE, name)))
                    .toList();
            Optional<String> chosen = plain.isEmpty() && likely.size() == 1
                    ? Optional.of(likely.getFirst())
                    : plain.stream().findFirst();
            List<String> passedOver = names.stream()
                    .filter(name -> chosen.isPresent()
                            ? !name.equals(chosen.get()) && (plain.contains(name) || likely.contains(name))
                            : Headers.words(name).matches(".*(latency|delay).*")
                                    || (numeric.test(name) && !is(OTHER, name)))
                    .map(name -> "\"" + name + "\"")
                    .toList();
            String advice = "; give Topology.read the column to read and the ticks in its unit";
            if (!passedOver.isEmpty()) {
                warnings.accept("the latencies of " + file.getFileName() + " are not read from "
                        + String.join(" or ", passedOver)
                        + chosen.map(name -> ", but from \"" + name + "\"" + advice)
                                .orElse(", and every edge has the default" + advice + ", or \"\" for none"));
            } else if (plain.isEmpty() && chosen.isPresent()) {
                warnings.accept("\"" + chosen.get() + "\" in " + file.getFileName() + " is read as a latency in ticks"
                        + advice);
            }
            return chosen;
        }

        @Override
        public long ticks(String place, BigDecimal value) {
            String what = place + ": the latency in ticks";
            if (value.stripTrailingZeros().scale() > 0) {
                throw new InputException(what + " must be a whole number, but is " + value
                        + "; if it has another unit, give Topology.read the column and the ticks in that unit");
            }
            return Numbers.whole(what, value.toPlainString(), 0, Long.MAX_VALUE);
        }

        private static boolean is(Pattern words, String name) {
            return words.matcher(Headers.words(name)).matches();
        }
    }

    /** The attribute that the caller names, or none if the name is empty. */
    record Named(String name, double ticksPerUnit) implements LatencyColumn {
        public Named {
            if (!(ticksPerUnit > 0) || Double.isInfinite(ticksPerUnit)) {
                throw new InputException(
                        "the ticks in a unit of \"" + name + "\" must be above 0, but are " + ticksPerUnit);
            }
        }

        @Override
        public Optional<String> among(
                Path file,
                Collection<String> names,
                Predicate<String> numeric,
                boolean lone,
                Consumer<String> warnings) {
            if (name.isEmpty()) {
                return Optional.empty();
            }
            return Optional.of(names.stream()
                    .filter(name::equals)
                    .findFirst()
                    .or(() -> names.stream().filter(name::equalsIgnoreCase).findFirst())
                    .orElseThrow(() -> new InputException(
                            file + ": its edges have no \"" + name + "\"" + Suggestions.hint(name, names))));
        }

        @Override
        public long ticks(String place, BigDecimal value) {
            BigDecimal exact = value.multiply(BigDecimal.valueOf(ticksPerUnit));
            BigDecimal rounded = exact.setScale(0, RoundingMode.HALF_UP);
            if (rounded.signum() == 0 && exact.signum() != 0) {
                throw new InputException(
                        place + ": the latency " + value + " is under half a tick; choose a shorter tick");
            }
            return Numbers.whole(place + ": the latency in ticks", rounded.toPlainString(), 0, Long.MAX_VALUE);
        }
    }
}
