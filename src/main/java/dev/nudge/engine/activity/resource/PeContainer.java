package dev.nudge.engine.activity.resource;

import dev.nudge.Awaitable;
import dev.nudge.Container;
import dev.nudge.engine.activity.Agenda;
import java.util.NavigableSet;
import java.util.TreeSet;

/** A {@link Container}. Each put lets gets be served when its own turn comes, and each get puts. */
public final class PeContainer extends Monitored implements Container {
    private final long capacity;
    private final NavigableSet<Transfer> puts = new TreeSet<>(QueuedRequest.IN_ORDER);
    private final NavigableSet<Transfer> gets = new TreeSet<>(QueuedRequest.IN_ORDER);
    private long level;

    /** A capacity of {@code Long.MAX_VALUE} is none. */
    public PeContainer(Agenda agenda, String name, long capacity, long level) {
        super(agenda, "container", name, "level");
        requireCapacity(capacity, 1);
        this.capacity = capacity;
        this.level = checked("started with", level);
        report(Statistics.LEVEL, level);
        if (capacity < Long.MAX_VALUE) {
            report(Statistics.CAPACITY, capacity);
        }
    }

    @Override
    public void put(long amount) {
        requestPut(amount).await();
    }

    @Override
    public void get(long amount) {
        requestGet(amount).await();
    }

    @Override
    public Awaitable<Long> requestPut(long amount) {
        return enqueue(puts, checked("asked to put", amount));
    }

    @Override
    public Awaitable<Long> requestGet(long amount) {
        return enqueue(gets, -checked("asked to get", amount));
    }

    @Override
    public long capacity() {
        return capacity;
    }

    @Override
    public long level() {
        agenda.checkReader(this);
        return level;
    }

    @Override
    public int queueLength() {
        agenda.checkReader(this);
        return puts.size() + gets.size();
    }

    private long checked(String verb, long amount) {
        if (amount < 0 || amount > capacity) {
            throw new IllegalArgumentException("it " + verb + " " + amount + ", but "
                    + (amount < 0
                            ? "an amount cannot be negative, in " + this
                            : this + " has a capacity of " + capacity));
        }
        return amount;
    }

    private Transfer enqueue(NavigableSet<Transfer> queue, long change) {
        Transfer transfer = new Transfer(queue, change);
        queue.add(transfer);
        serve(queue);
        transfer.countIfWaiting();
        return transfer;
    }

    private void serve(NavigableSet<Transfer> queue) {
        while (!queue.isEmpty() && queue.first().fits()) {
            Transfer transfer = queue.removeFirst();
            level += transfer.change;
            report(Statistics.LEVEL, transfer.change);
            transfer.grant();
        }
    }

    private final class Transfer extends QueuedRequest<Long> {
        private final NavigableSet<Transfer> queue;
        private final long change;

        Transfer(NavigableSet<Transfer> queue, long change) {
            super(PeContainer.this);
            this.queue = queue;
            this.change = change;
        }

        @Override
        void leaveQueue() {
            queue.remove(this);
        }

        @Override
        protected Long result() {
            return Math.abs(change);
        }

        @Override
        protected void processed() {
            serve(queue == puts ? gets : puts);
        }

        /** It may have held up smaller requests, which SimPy would leave waiting. */
        @Override
        protected void cancelled() {
            super.cancelled();
            if (!queue.isEmpty() && queue.first().fits()) {
                agenda.later(() -> serve(queue));
            }
        }

        @Override
        public boolean waitsForRoom() {
            return queue == puts;
        }

        @Override
        public String toString() {
            return (queue == puts ? "room for " + change + " in " : -change + " from ") + PeContainer.this;
        }

        boolean fits() {
            return change >= -level && change <= capacity - level;
        }
    }
}
