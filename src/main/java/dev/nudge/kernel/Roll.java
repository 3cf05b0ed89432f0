package dev.nudge.kernel;

import dev.nudge.plan.Layout;
import org.jspecify.annotations.Nullable;

/** What the partitions of one layout share. */
public final class Roll {
    final Cast cast;
    final @Nullable KernelHandler[] handlers;
    private final Layout layout;

    public Roll(Cast cast, Layout layout) {
        this.cast = cast;
        this.layout = layout;
        this.handlers = new KernelHandler[cast.wiring.roster().size()];
    }

    public Layout layout() {
        return layout;
    }
}
