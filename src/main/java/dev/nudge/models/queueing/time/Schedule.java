package dev.nudge.models.queueing.time;

import dev.nudge.models.queueing.document.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/**
 * A value that changes at set times, written as {@code {0: 2, 480: 5, repeat: 1440}}.
 *
 * @param steps in order of time, the first at 0
 * @param repeat the length of the cycle, or 0 if the last value holds for ever
 */
public record Schedule(List<Step> steps, double repeat) {
    /** A value and the time from which it holds, in the file's unit. */
    public record Step(double start, double value) {}

    public static Schedule constant(double value) {
        return new Schedule(List.of(new Step(0, value)), 0);
    }

    /** Reads a single value or a mapping of times to values, and tells {@code needs} of the times. */
    public static Schedule read(Node node, String what, ToDoubleFunction<Node> value, TickNeeds needs) {
        if (node instanceof Node.Scalar) {
            return constant(value.applyAsDouble(node));
        }
        TreeMap<Double, Node.Entry> changes = new TreeMap<>();
        Node repeat = null;
        for (Node.Entry entry : node.entries(what)) {
            if (entry.key().equalsIgnoreCase("repeat")) {
                repeat = entry.value();
            } else if (changes.put(
                            entry.keyAsValue().number("a key other than \"repeat\" in " + what, Variate.LONGEST), entry)
                    != null) {
                throw entry.error("the time " + entry.key() + " is given twice in " + what);
            }
        }
        if (!changes.containsKey(0.0)) {
            throw node.error(what + " must start at time 0, as in {0: 2, 480: 5}");
        }
        double cycle = repeat == null ? 0 : repeat.number("repeat", Variate.LONGEST);
        if (repeat != null) {
            if (cycle <= changes.lastKey()) {
                throw repeat.error("\"repeat\" must be after the last change in " + what + ", at "
                        + changes.lastEntry().getValue().key());
            }
            needs.addTime(repeat, "the cycle of " + what, cycle, cycle - changes.lastKey());
        }
        List<Step> steps = new ArrayList<>();
        changes.forEach((start, entry) -> {
            if (start > 0) {
                needs.addTime(
                        entry.value(),
                        "a step of " + what,
                        start,
                        start - steps.getLast().start());
            }
            steps.add(new Step(start, value.applyAsDouble(entry.value())));
        });
        return new Schedule(List.copyOf(steps), cycle);
    }

    public double most() {
        return steps.stream().mapToDouble(Step::value).max().orElseThrow();
    }

    public boolean changes() {
        return steps.size() > 1;
    }

    /** The value at a time in ticks. */
    public double valueAt(long time, Tick tick) {
        return steps.get(indexAt(time - cycleStart(time, tick), tick)).value();
    }

    /** The first time after one at which a step begins, or {@code Long.MAX_VALUE} if none does. */
    public long nextChange(long time, Tick tick) {
        long cycleStart = cycleStart(time, tick);
        int next = indexAt(time - cycleStart, tick) + 1;
        if (next < steps.size()) {
            return cycleStart + tick.ticks(steps.get(next).start());
        }
        return repeat > 0 && changes() ? cycleStart + tick.positiveTicks(repeat) : Long.MAX_VALUE;
    }

    private long cycleStart(long time, Tick tick) {
        return repeat > 0 ? time - time % tick.positiveTicks(repeat) : 0;
    }

    private int indexAt(long inCycle, Tick tick) {
        int low = 0;
        for (int high = steps.size() - 1; low < high; ) {
            int middle = (low + high + 1) >>> 1;
            if (tick.ticks(steps.get(middle).start()) <= inCycle) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }
}
