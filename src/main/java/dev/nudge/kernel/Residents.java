package dev.nudge.kernel;

import dev.nudge.blueprint.Role;
import dev.nudge.plan.Layout;
import dev.nudge.run.Event;
import dev.nudge.run.HandlerActor;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The PEs of one partition, and the actor that plays each. The common cases are answered without a table. */
final class Residents {
    private static final int CACHED = 8192;

    private final Cast cast;
    private final Layout layout;
    private final int partition;
    private final Map<Role, KernelHandler> handlers = new IdentityHashMap<>(2);

    /** By PE, shared by the partitions of a layout, each of which uses only its own elements. */
    private final @Nullable KernelHandler[] handlerOf;

    private final @Nullable KernelHandler onlyHandler;

    /** The lowest id, and how many consecutive ids from it are here. */
    private final int first;

    private final int consecutive;

    @SuppressWarnings("unused") // Keeps the compiler from dropping the loads of a prefetch.
    private long touched;

    Residents(Cast cast, Roll roll, Partition home) {
        this.cast = cast;
        this.layout = roll.layout();
        this.partition = home.id();
        this.handlerOf = roll.handlers;
        int size = layout.sizeOf(partition);
        first = size == 0 ? 0 : layout.member(partition, 0);
        int run = 0;
        Role last = null;
        KernelHandler handler = null;
        for (int nth = 0; nth < size; nth++) {
            int pe = layout.member(partition, nth);
            run += pe == first + nth ? 1 : 0;
            Role role = cast.wiring.roleOf(pe);
            if (role instanceof Role.Blocking blocking) {
                admit(pe, blocking, home);
            } else if (role instanceof Role.Callback callback) {
                if (role != last) {
                    last = role;
                    handler = handlers.computeIfAbsent(
                            role, unused -> new KernelHandler(cast, callback, home, home.host.ledger()));
                }
                handlerOf[pe] = handler;
            }
        }
        consecutive = run;
        onlyHandler = handlers.size() == 1 ? handler : null;
    }

    int first() {
        return first;
    }

    boolean include(int pe) {
        return Integer.compareUnsigned(pe - first, consecutive) < 0 || layout.partitionOf(pe) == partition;
    }

    KernelHandler handlerOf(int pe) {
        return onlyHandler != null ? onlyHandler : Objects.requireNonNull(handlerOf[pe]);
    }

    /** The partition's only PE, if it has just one and that is a process. */
    @Nullable KernelProcess solo() {
        return layout.sizeOf(partition) == 1 ? cast.processAt(first) : null;
    }

    /** Brings into the cache the state of the PEs that some events are for, if it is too large to be there already. */
    void prefetch(long[] events, int length) {
        if (layout.sizeOf(partition) > CACHED) {
            long sum = 0;
            for (int at = 0; at < length; at += Event.WORDS) {
                sum += cast.run.touch(Event.receiver(events[at + Event.ROUTE]));
            }
            touched = sum;
        }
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
        handlers.values().forEach(HandlerActor::settle);
    }

    private void admit(int pe, Role.Blocking role, Partition home) {
        KernelProcess process = cast.processes[pe];
        if (process == null) {
            process = new KernelProcess(cast, role, pe, home);
            cast.processes[pe] = process;
        }
        process.join(home);
    }
}
