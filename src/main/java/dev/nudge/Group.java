package dev.nudge;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * PEs that share a name and differ by index. A body given to the group serves every member, and finds out which from
 * {@link Context#index}. A body given to a member afterwards replaces the group's.
 */
public interface Group {
    /** The name that the members share. */
    String name();

    /** The number of members. */
    int size();

    /** The member at an index. */
    Pe get(int index);

    /** Runs blocking code. It is a deadlock if this still waits when nothing more can happen. */
    void process(Body body);

    /** Runs blocking code that may be left waiting when the phase ends. */
    void server(Body body);

    /** Calls a handler for each message and timer. */
    default <T> void handler(Handler<T> handler) {
        handler(pe -> {}, handler);
    }

    /** Calls {@code start} as the phase begins, then a handler for each message and timer. */
    <T> void handler(Consumer<Context> start, Handler<T> handler);

    /**
     * Gives each member a handler of its own, which can keep that PE's state in its fields or in captured variables. {@code
     * start} is called for each member as the phase begins, and returns the handler. That must use the context that each call
     * gives it, and not keep the one from the start.
     */
    default <T> void handlerPerPe(Function<Context, ? extends Handler<T>> start) {
        int first = size() == 0 ? 0 : get(0).index();
        List<@Nullable Handler<T>> handlers = new ArrayList<>(Collections.nCopies(size(), null));
        this.<T>handler(
                pe -> handlers.set(pe.index() - first, Objects.requireNonNull(start.apply(pe), "the handler is null")),
                (pe, message) ->
                        Objects.requireNonNull(handlers.get(pe.index() - first)).handle(pe, message));
    }
}
