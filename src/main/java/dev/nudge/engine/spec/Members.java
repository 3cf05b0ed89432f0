package dev.nudge.engine.spec;

import dev.nudge.Body;
import dev.nudge.Context;
import dev.nudge.Group;
import dev.nudge.Handler;
import java.util.function.Consumer;

/** A range of PE ids within one declared group: the whole group, or one member. */
public sealed interface Members extends Group permits GroupSpec, PeSpec {
    /** The declared group. */
    GroupSpec group();

    /** The lowest id. */
    int first();

    @Override
    default void process(Body body) {
        assign(new PeCode.Blocking(group(), body, false));
    }

    @Override
    default void server(Body body) {
        assign(new PeCode.Blocking(group(), body, true));
    }

    @Override
    @SuppressWarnings("unchecked") // Payload types are the model's own affair, as in any erased container.
    default <T> void handler(Consumer<Context> start, Handler<T> handler) {
        assign(new PeCode.Callback(group(), start, (Handler<Object>) handler));
    }

    private void assign(PeCode code) {
        group().modelSpec().draft().assign(this, code);
    }
}
