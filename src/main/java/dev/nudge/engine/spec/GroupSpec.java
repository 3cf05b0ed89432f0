package dev.nudge.engine.spec;

import dev.nudge.InputException;
import dev.nudge.Pe;

/**
 * A declared group.
 *
 * @param indexed false for a PE declared alone, whose name shows no index
 */
public record GroupSpec(ModelSpec modelSpec, String name, int first, int size, boolean indexed) implements Members {
    @Override
    public GroupSpec group() {
        return this;
    }

    @Override
    public Pe get(int index) {
        if (index < 0 || index >= size) {
            throw new InputException("group \"" + name + "\" has " + size + " members, and none at index " + index);
        }
        return new PeSpec(this, index);
    }

    public String nameOf(int index) {
        return indexed ? name + "[" + index + "]" : name;
    }

    @Override
    public String toString() {
        return name;
    }
}
