package dev.nudge;

/**
 * The code of a PE that has no thread: the fastest kind.
 *
 * <pre>{@code
 * nodes.handler(
 *         pe -> pe.send(network, pe.index(), 0L),
 *         (pe, message) -> pe.send(network, pe.random().nextInt(nodes.size()), message.longValue() + 1));
 * }</pre>
 *
 * @param <T> the type of the payloads that reach the PE
 */
@FunctionalInterface
public interface Handler<T> {
    /** Handles one message or timer. Both arguments are valid only until it returns. */
    void handle(Context pe, Message<T> message) throws Exception;
}
