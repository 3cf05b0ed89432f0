package dev.nudge.models.queueing.spec;

import dev.nudge.RandomStream;
import dev.nudge.models.queueing.document.Node;
import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Whole numbers with their probabilities, which add up to at most 1. */
public record Chances(SortedMap<Integer, Double> probabilities) {
    /** Probabilities that add up to within this of 1 add up to 1. */
    public static final double ROUNDING = 1e-9;

    static final Chances NONE = new Chances(Collections.emptySortedMap());

    static Chances certain(int value) {
        return new Chances(new TreeMap<>(Map.of(value, 1.0)));
    }

    /** Reads the probabilities of some values. {@code whole} and {@code what} name them all in an error. */
    static Chances read(Map<Integer, Node> values, Node whole, String what) {
        SortedMap<Integer, Double> probabilities = new TreeMap<>();
        values.forEach((value, chance) -> probabilities.put(value, chance.number("a probability", 1)));
        probabilities.values().removeIf(probability -> probability == 0);
        Chances chances = new Chances(probabilities);
        if (chances.sum() > 1 + ROUNDING) {
            throw whole.error(
                    "the probabilities " + what + " add up to " + (float) chances.sum() + ", which is over 1");
        }
        return chances;
    }

    double sum() {
        return probabilities.values().stream().mapToDouble(Double::doubleValue).sum();
    }

    /** One of the numbers, or {@code otherwise} with the probability that is left. It draws nothing if there is no doubt. */
    public int draw(RandomStream random, int otherwise) {
        if (probabilities.isEmpty()) {
            return otherwise;
        }
        double left = probabilities.firstEntry().getValue() == 1 ? 0 : random.nextDouble() * (1 - ROUNDING);
        for (Map.Entry<Integer, Double> chance : probabilities.entrySet()) {
            left -= chance.getValue();
            if (left < 0) {
                return chance.getKey();
            }
        }
        return otherwise;
    }
}
