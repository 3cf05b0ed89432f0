package dev.nudge.blueprint;

import dev.nudge.Body;
import dev.nudge.Context;
import dev.nudge.Handler;
import java.util.function.Consumer;

/** The code that some members of a group run during one phase. */
public sealed interface Role {
    GroupSpec group();

    /** A process. A server may be left waiting at the end. */
    record Blocking(GroupSpec group, Body body, boolean server) implements Role {}

    /** A handler. */
    record Callback(GroupSpec group, Consumer<Context> start, Handler<Object> handler) implements Role {}
}
