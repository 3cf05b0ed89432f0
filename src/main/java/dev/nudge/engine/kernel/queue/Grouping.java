package dev.nudge.engine.kernel.queue;

import org.jspecify.annotations.Nullable;

/** Divides a partition's PEs into groups that cannot affect each other within a {@link Window}. Groups count from 0. */
public final class Grouping {
    private final int @Nullable [] positions;
    private final int firstPosition;
    private final int count;
    private final int @Nullable [] groups;

    /**
     * The PEs have consecutive positions, and each is in a group of its own unless there is a table of groups.
     *
     * @param positions by PE, or null if a PE's position is its id
     * @param groups by position, from the first
     */
    public Grouping(int @Nullable [] positions, int firstPosition, int count, int @Nullable [] groups) {
        this.positions = positions;
        this.firstPosition = firstPosition;
        this.count = count;
        this.groups = groups;
    }

    int of(int pe) {
        int index = (positions == null ? pe : positions[pe]) - firstPosition;
        return groups == null ? index : groups[index];
    }

    /** No group's number is as high as this. */
    int count() {
        return count;
    }
}
