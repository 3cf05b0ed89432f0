package dev.nudge.engine.spec;

import dev.nudge.Body;
import dev.nudge.Context;
import dev.nudge.Handler;
import java.util.function.Consumer;

/** The code that some members of a group run during one phase. */
public sealed interface PeCode {
    GroupSpec group();

    /** A process. A server may be left waiting at the end. */
    record Blocking(GroupSpec group, Body body, boolean server) implements PeCode {}

    /** A handler. */
    record Callback(GroupSpec group, Consumer<Context> start, Handler<Object> handler) implements PeCode {}
}
