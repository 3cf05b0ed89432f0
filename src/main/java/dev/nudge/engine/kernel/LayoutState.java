package dev.nudge.engine.kernel;

import dev.nudge.engine.plan.Layout;
import org.jspecify.annotations.Nullable;

/** What the partitions of one layout share. */
public final class LayoutState {
    final PhaseProcesses cast;
    final @Nullable KernelHandler[] handlers;
    private final Layout layout;

    public LayoutState(PhaseProcesses cast, Layout layout) {
        this.cast = cast;
        this.layout = layout;
        this.handlers = new KernelHandler[cast.wiring.directory().size()];
    }

    public Layout layout() {
        return layout;
    }
}
