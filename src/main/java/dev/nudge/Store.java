package dev.nudge;

import java.util.List;
import java.util.function.Predicate;

/**
 * A queue of items between a PE's {@linkplain Activity activities}. A get waits for an item, and a put for room. Make one
 * with {@link Context#store}.
 *
 * <p>A handler cannot wait, so it may call {@link #put} and {@link #get} only when they can be served at once.
 *
 * @param <T> the type of the items, which are never null
 */
public interface Store<T> {
    /** Waits for room, and adds an item. */
    void put(T item);

    /** Waits for an item, and takes the first. */
    T get();

    /** Waits for an item that passes a filter, and takes the first such. While it waits, later gets may pass it. */
    T get(Predicate<? super T> filter);

    /** As {@link #put}, without waiting. */
    Awaitable<T> requestPut(T item);

    /** As {@link #get()}, without waiting. */
    Awaitable<T> requestGet();

    /** As {@link #get(Predicate)}, without waiting. */
    Awaitable<T> requestGet(Predicate<? super T> filter);

    /** The most items that it can hold. */
    int capacity();

    /** The number of items. */
    int size();

    /** A copy of the items, first to last. */
    List<T> items();

    /** The number of gets and puts that wait. */
    int queueLength();
}
