package dev.nudge.engine.spec;

import dev.nudge.InputException;
import dev.nudge.Pe;

/** A handle on one PE, made on demand. */
public record PeSpec(GroupSpec group, int index) implements Pe, Members {
    @Override
    public int first() {
        return group.first() + index;
    }

    @Override
    public String name() {
        return group.nameOf(index);
    }

    @Override
    public int size() {
        return 1;
    }

    @Override
    public Pe get(int index) {
        if (index != 0) {
            throw new InputException(name() + " is a single PE, and has no member at index " + index);
        }
        return this;
    }

    @Override
    public String toString() {
        return name();
    }
}
