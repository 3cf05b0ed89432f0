package dev.nudge.engine.kernel;

import dev.nudge.engine.context.HandlerContext;
import dev.nudge.engine.plan.Layout;
import dev.nudge.engine.spec.PeCode;
import java.util.IdentityHashMap;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The PEs of one partition, and the actor that plays each. The common cases are answered without a table. */
final class PartitionMembers {
    private final PhaseProcesses cast;
    private final Layout layout;
    private final int partition;
    private final IdentityHashMap<PeCode, KernelHandler> handlers = new IdentityHashMap<>(2);

    /** By PE, shared by the partitions of a layout, each of which uses only its own elements. */
    private final @Nullable KernelHandler[] handlerOf;

    private final @Nullable KernelHandler onlyHandler;

    /** The lowest id, and how many consecutive ids from it are here. */
    private final int first;

    private final int consecutive;
    private final boolean scattered;

    PartitionMembers(PhaseProcesses cast, LayoutState roll, Partition home) {
        this.cast = cast;
        this.layout = roll.layout();
        this.partition = home.id();
        this.handlerOf = roll.handlers;
        int size = layout.sizeOf(partition);
        first = size == 0 ? 0 : layout.member(partition, 0);
        consecutive = layout.consecutiveIn(partition);
        scattered = consecutive < size;
        PeCode last = null;
        KernelHandler handler = null;
        for (int nth = 0; nth < size; nth++) {
            int pe = layout.member(partition, nth);
            PeCode code = cast.wiring.codeOf(pe);
            if (code instanceof PeCode.Blocking blocking) {
                admit(pe, blocking, home);
            } else if (code instanceof PeCode.Callback callback) {
                if (code != last) {
                    last = code;
                    handler = handlers.computeIfAbsent(
                            code,
                            _ -> new KernelHandler(
                                    cast, callback, home, first, cast.processes.length == 0 ? consecutive : 0));
                }
                handlerOf[pe] = handler;
            }
        }
        onlyHandler = handlers.size() == 1 ? handler : null;
    }

    int first() {
        return first;
    }

    boolean include(int pe) {
        return Integer.compareUnsigned(pe - first, consecutive) < 0
                || (scattered && layout.partitionOf(pe) == partition);
    }

    KernelHandler handlerOf(int pe) {
        return onlyHandler != null ? onlyHandler : Objects.requireNonNull(handlerOf[pe]);
    }

    /** The handler, if there is just one. */
    @Nullable
    KernelHandler onlyHandler() {
        return onlyHandler;
    }

    /** The partition's only PE, if it has just one and that is a process. */
    @Nullable
    KernelProcess solo() {
        return layout.sizeOf(partition) == 1 ? cast.processAt(first) : null;
    }

    IntStream processIds() {
        return IntStream.range(0, layout.sizeOf(partition))
                .map(nth -> layout.member(partition, nth))
                .filter(pe -> cast.processAt(pe) != null);
    }

    /** Runs the handlers' start callbacks. */
    void start() {
        for (int nth = 0; nth < layout.sizeOf(partition) && !cast.run.stopped(); nth++) {
            int pe = layout.member(partition, nth);
            KernelHandler handler = handlerOf[pe];
            if (handler != null) {
                handler.start(pe, cast.start);
            }
        }
    }

    void settle() {
        handlers.values().forEach(HandlerContext::settle);
    }

    private void admit(int pe, PeCode.Blocking code, Partition home) {
        KernelProcess process = cast.processes[pe];
        if (process == null) {
            process = new KernelProcess(cast, code, pe, home);
            cast.processes[pe] = process;
        }
        process.join(home);
    }
}
