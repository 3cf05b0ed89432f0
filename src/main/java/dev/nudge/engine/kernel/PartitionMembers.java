package dev.nudge.engine.kernel;

import dev.nudge.engine.kernel.queue.Grouping;
import dev.nudge.engine.plan.Layout;
import org.jspecify.annotations.Nullable;

/** The PEs of one partition, numbered from 0 by rising id. */
final class PartitionMembers {
    private final Layout layout;
    private final int partition;
    private final int @Nullable [] positions;
    private final int firstPosition;
    private final int size;

    PartitionMembers(LayoutState shared, int partition) {
        this.layout = shared.layout();
        this.partition = partition;
        this.positions = shared.positions;
        this.firstPosition = shared.firstPosition(partition);
        this.size = layout.sizeOf(partition);
    }

    int size() {
        return size;
    }

    int firstPosition() {
        return firstPosition;
    }

    /** The id of a member. */
    int get(int index) {
        return layout.member(partition, index);
    }

    /** The number of a member. */
    int indexOf(int pe) {
        return (positions == null ? pe : positions[pe]) - firstPosition;
    }

    boolean include(int pe) {
        return Integer.compareUnsigned(indexOf(pe), size) < 0;
    }

    /** The members in groups, given by their numbers, or with null each in its own. */
    Grouping inGroups(int @Nullable [] groups) {
        return new Grouping(positions, firstPosition, size, groups);
    }
}
