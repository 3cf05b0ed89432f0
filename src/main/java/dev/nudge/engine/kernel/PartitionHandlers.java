package dev.nudge.engine.kernel;

import dev.nudge.engine.context.HandlerContext;
import dev.nudge.engine.spec.PeCode;
import java.util.IdentityHashMap;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The contexts of a partition's handlers: one for all the members that share a handler. */
final class PartitionHandlers {
    private final IdentityHashMap<PeCode, KernelHandler> byCode = new IdentityHashMap<>(2);
    private final @Nullable KernelHandler[] byPe;
    private @Nullable KernelHandler only;
    private @Nullable KernelHandler last;

    PartitionHandlers(LayoutState shared) {
        byPe = shared.handlers;
    }

    void add(int pe, PeCode.Callback code, Partition partition) {
        if (last == null || !last.runs(code)) {
            last = byCode.computeIfAbsent(code, _ -> new KernelHandler(code, partition));
            only = byCode.size() == 1 ? last : null;
        }
        byPe[pe] = last;
    }

    int count() {
        return byCode.size();
    }

    /** The context of a member that is a handler. The usual case needs no table, which may not be in the cache. */
    KernelHandler of(int pe) {
        return only != null ? only : Objects.requireNonNull(byPe[pe]);
    }

    /** Runs a member's start callback, if it is a handler. */
    void start(int pe, long time) {
        KernelHandler handler = byPe[pe];
        if (handler != null) {
            handler.start(pe, time);
        }
    }

    void settle() {
        byCode.values().forEach(HandlerContext::settle);
    }
}
