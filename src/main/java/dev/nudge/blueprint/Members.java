package dev.nudge.blueprint;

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
        cast(new Role.Blocking(group(), body, false));
    }

    @Override
    default void server(Body body) {
        cast(new Role.Blocking(group(), body, true));
    }

    @Override
    @SuppressWarnings("unchecked") // Payload types are the model's own affair, as in any erased container.
    default <T> void handler(Consumer<Context> start, Handler<T> handler) {
        cast(new Role.Callback(group(), start, (Handler<Object>) handler));
    }

    private void cast(Role role) {
        group().blueprint().draft().cast(this, role);
    }
}
