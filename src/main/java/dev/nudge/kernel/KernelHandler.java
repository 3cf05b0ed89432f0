package dev.nudge.kernel;

import dev.nudge.blueprint.LinkSpec;
import dev.nudge.blueprint.Role;
import dev.nudge.run.HandlerActor;
import dev.nudge.run.Ledger;
import org.jspecify.annotations.Nullable;

/** The PEs of one partition that share a handler. */
final class KernelHandler extends HandlerActor {
    private final Partition partition;

    KernelHandler(Cast cast, Role.Callback role, Partition partition, Ledger ledger) {
        super(cast.run, cast.wiring, role, ledger);
        this.partition = partition;
    }

    @Override
    protected void post(int receiver, long time, long route, long origin, long payload, @Nullable Object object) {
        partition.post(receiver, time, route, origin, payload, object);
    }

    @Override
    protected void lookaheadChanged(LinkSpec<?> link) {
        partition.lookaheadChanged(link);
    }
}
