package dev.nudge.engine.activity.resource;

import dev.nudge.Awaitable;
import dev.nudge.Store;
import dev.nudge.engine.activity.Agenda;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A {@link Store}. Each put lets a get be served when its own turn comes, and each get a put. */
public final class PeStore<T> extends Monitored implements Store<T> {
    /** The number keeps items that compare equal apart, and in order. */
    private record Stored<T>(T item, long number) {}

    private final int capacity;
    private final Collection<Stored<T>> items;
    private final NavigableSet<Put> puts = new TreeSet<>(QueuedRequest.IN_ORDER);
    private final NavigableSet<Get> gets = new TreeSet<>(QueuedRequest.IN_ORDER);
    private boolean anyTaken;

    /** A capacity of {@code Integer.MAX_VALUE} is none. Without an order, items leave as they came. */
    public PeStore(Agenda agenda, String name, int capacity, @Nullable Comparator<? super T> order) {
        super(agenda, "store", name, "level");
        requireCapacity(capacity, 1);
        this.capacity = capacity;
        this.items = order == null
                ? new ArrayDeque<>(2)
                : new TreeSet<>(
                        Comparator.<Stored<T>, T>comparing(Stored::item, order).thenComparingLong(Stored::number));
        report(Statistics.LEVEL, 0);
        if (capacity < Integer.MAX_VALUE) {
            report(Statistics.CAPACITY, capacity);
        }
    }

    @Override
    public void put(T item) {
        requestPut(item).await();
    }

    @Override
    public T get() {
        return requestGet().await();
    }

    @Override
    public T get(Predicate<? super T> filter) {
        return requestGet(filter).await();
    }

    @Override
    public Awaitable<T> requestPut(T item) {
        Put put = new Put(Objects.requireNonNull(item, "an item cannot be null"));
        puts.add(put);
        servePut();
        put.countIfWaiting();
        return put;
    }

    @Override
    public Awaitable<T> requestGet() {
        return enqueue(new Get(null));
    }

    @Override
    public Awaitable<T> requestGet(Predicate<? super T> filter) {
        return enqueue(new Get(Objects.requireNonNull(filter)));
    }

    @Override
    public int capacity() {
        return capacity;
    }

    @Override
    public int size() {
        agenda.checkReader(this);
        return items.size();
    }

    @Override
    public List<T> items() {
        agenda.checkReader(this);
        return items.stream().map(Stored::item).toList();
    }

    @Override
    public int queueLength() {
        agenda.checkReader(this);
        return puts.size() + gets.size();
    }

    private Get enqueue(Get get) {
        gets.add(get);
        serveGets();
        get.countIfWaiting();
        return get;
    }

    private void servePut() {
        if (!puts.isEmpty() && items.size() < capacity) {
            Put put = puts.removeFirst();
            items.add(new Stored<>(put.item, put.number));
            report(Statistics.LEVEL, 1);
            put.grant();
        }
    }

    /** Tries the gets up to the first that has no filter. Any item that is then left has a put whose turn is yet to come. */
    private void serveGets() {
        for (Iterator<Get> waiting = gets.iterator(); waiting.hasNext() && !items.isEmpty(); ) {
            Get get = waiting.next();
            if (get.takeItem()) {
                waiting.remove();
                report(Statistics.LEVEL, -1);
                count(Statistics.TAKEN, 1);
                count(Statistics.FIRST_STOCK, anyTaken ? 0 : items.size());
                anyTaken = true;
                get.grant();
            }
            if (get.filter == null) {
                return;
            }
        }
    }

    private final class Put extends QueuedRequest<T> {
        private final T item;

        Put(T item) {
            super(PeStore.this);
            this.item = item;
        }

        @Override
        void leaveQueue() {
            puts.remove(this);
        }

        @Override
        protected T result() {
            return item;
        }

        @Override
        protected void processed() {
            serveGets();
        }

        @Override
        public boolean waitsForRoom() {
            return true;
        }

        @Override
        public String toString() {
            return "room in " + PeStore.this;
        }
    }

    private final class Get extends QueuedRequest<T> {
        private final @Nullable Predicate<? super T> filter;
        private @Nullable T item;

        Get(@Nullable Predicate<? super T> filter) {
            super(PeStore.this);
            this.filter = filter;
        }

        @Override
        void leaveQueue() {
            gets.remove(this);
        }

        @Override
        protected T result() {
            return Objects.requireNonNull(item);
        }

        @Override
        protected void processed() {
            servePut();
        }

        @Override
        public String toString() {
            return "an item of " + PeStore.this;
        }

        boolean takeItem() {
            for (Iterator<Stored<T>> stored = items.iterator(); stored.hasNext(); ) {
                T candidate = stored.next().item();
                if (filter == null || filter.test(candidate)) {
                    stored.remove();
                    item = candidate;
                    return true;
                }
            }
            return false;
        }
    }
}
