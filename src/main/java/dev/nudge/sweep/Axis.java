package dev.nudge.sweep;

import dev.nudge.InputException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A parameter and the values that a sweep gives it. */
public record Axis(String name, List<String> values) {
    public Axis {
        values = List.copyOf(values);
        if (values.isEmpty()) {
            throw new InputException("\"" + name + "\" is varied over no values");
        }
        Set<String> seen = new HashSet<>();
        for (String value : values) {
            if (!seen.add(value)) {
                throw new InputException("\"" + name + "\" is given the value \"" + value + "\" twice");
            }
        }
    }
}
