package dev.nudge;

import java.util.function.Consumer;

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
}
