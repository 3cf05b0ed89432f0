package dev.nudge.engine.kernel;

import dev.nudge.engine.kernel.process.PhaseProcesses;
import dev.nudge.engine.plan.Layout;
import org.jspecify.annotations.Nullable;

/** What the partitions of one layout share. Making it lays out the PEs' state in order of partition. */
public final class LayoutState {
    final PhaseProcesses phase;

    /** By PE. Each partition uses only its own elements. */
    final @Nullable KernelHandler[] handlers;

    /** Each PE's position when all are listed partition by partition, or null if that is its id. */
    final int @Nullable [] positions;

    private final Layout layout;
    private final int[] firstPositions;

    /** No worker may be running. */
    public LayoutState(PhaseProcesses phase, Layout layout) {
        int pes = phase.wiring.directory().size();
        this.phase = phase;
        this.layout = layout;
        this.handlers = new KernelHandler[pes];
        this.firstPositions = new int[layout.partitions()];
        boolean inOrder = true;
        for (int partition = 0, first = 0; partition < layout.partitions(); partition++) {
            int size = layout.sizeOf(partition);
            firstPositions[partition] = first;
            // A partition's ids rise, so its last one tells, given that those before it were in order.
            inOrder &= size == 0 || layout.member(partition, size - 1) == first + size - 1;
            first += size;
        }
        this.positions = inOrder ? null : listPositions(pes);
        phase.run.states().arrange(positions);
    }

    public Layout layout() {
        return layout;
    }

    int firstPosition(int partition) {
        return firstPositions[partition];
    }

    private int[] listPositions(int pes) {
        int[] listed = new int[pes];
        for (int partition = 0; partition < layout.partitions(); partition++) {
            for (int nth = 0; nth < layout.sizeOf(partition); nth++) {
                listed[layout.member(partition, nth)] = firstPositions[partition] + nth;
            }
        }
        return listed;
    }
}
