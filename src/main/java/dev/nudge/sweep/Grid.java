package dev.nudge.sweep;

import dev.nudge.InputException;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The runs of a sweep: every combination of the axes' values, replicated.
 *
 * @param precision the rule that adds replications to those, if there is one
 */
public record Grid(
        List<Axis> axes, int replications, @Nullable Precision precision) {
    /** With fewer, an interval is too often narrow by chance. */
    private static final int USUAL_FIRST_ROUND = 10;

    private static final int MOST_RUNS = 10_000_000;

    public Grid {
        axes = List.copyOf(axes);
        if (replications < 1) {
            throw new InputException("replications must be at least 1, but is " + replications);
        }
        if (precision != null && precision.mostReplications() < replications) {
            throw new InputException("the cap of " + precision.mostReplications() + " replications is fewer than the "
                    + replications + " to start with");
        }
        Set<String> names = new HashSet<>();
        double runs = precision == null ? replications : precision.mostReplications();
        for (Axis axis : axes) {
            if (!names.add(axis.name())) {
                throw new InputException("\"" + axis.name() + "\" is varied twice; give all its values at once");
            }
            runs *= axis.values().size();
        }
        if (runs > MOST_RUNS) {
            throw new InputException("a sweep has at most " + MOST_RUNS + " runs, but this one has " + (long) runs);
        }
    }

    public Grid(List<Axis> axes, int replications) {
        this(axes, replications, null);
    }

    public Grid with(Precision rule) {
        return new Grid(axes, replications, rule);
    }

    /** The replications that every point has. */
    public int leastReplications() {
        return precision == null || replications > 1
                ? replications
                : Math.min(USUAL_FIRST_ROUND, precision.mostReplications());
    }

    public int mostReplications() {
        return precision == null ? replications : precision.mostReplications();
    }

    public Grid with(Axis axis) {
        return new Grid(Stream.concat(axes.stream(), Stream.of(axis)).toList(), replications, precision);
    }

    public List<String> names() {
        return axes.stream().map(Axis::name).toList();
    }

    /** The most runs that it can have. */
    public int size() {
        return axes.stream().mapToInt(axis -> axis.values().size()).reduce(mostReplications(), Math::multiplyExact);
    }

    /** The combinations of values. The last axis changes fastest. */
    public List<List<String>> points() {
        List<List<String>> points = List.of(List.of());
        for (Axis axis : axes) {
            points = points.stream()
                    .flatMap(head -> axis.values().stream()
                            .map(value -> Stream.concat(head.stream(), Stream.of(value))
                                    .toList()))
                    .toList();
        }
        return points;
    }

    /** Every possible run, one replication of every point after another, so that half a sweep already shows the whole curve. */
    public List<RunKey> runs() {
        List<List<String>> points = points();
        return IntStream.rangeClosed(1, mostReplications())
                .boxed()
                .flatMap(replication -> points.stream().map(point -> new RunKey(point, replication)))
                .toList();
    }

    /** A point's values by name. */
    Map<String, String> parameters(List<String> point) {
        Map<String, String> parameters = new LinkedHashMap<>();
        for (int i = 0; i < axes.size(); i++) {
            parameters.put(axes.get(i).name(), point.get(i));
        }
        return Collections.unmodifiableMap(parameters);
    }
}
