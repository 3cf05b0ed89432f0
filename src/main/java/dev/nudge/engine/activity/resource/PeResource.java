package dev.nudge.engine.activity.resource;

import dev.nudge.Activity;
import dev.nudge.Interrupt;
import dev.nudge.Resource;
import dev.nudge.engine.activity.Agenda;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A {@link Resource}. A slot that is released is passed on in a turn of its own, after all that is due already. */
public final class PeResource extends Monitored implements Resource {
    private static final int MOST_HOLDERS_NAMED = 6;

    private static final Comparator<Claim> BY_RANK = (a, b) -> {
        int rank = a.compareRank(b);
        return rank != 0 ? rank : Long.compare(a.number, b.number);
    };

    private final RankedRequests<Claim> queue = new RankedRequests<>(BY_RANK);

    private final List<Claim> holders = new ArrayList<>();
    private final Runnable serveFirst = this::serveFirst;
    private int capacity;

    public PeResource(Agenda agenda, String name, int capacity) {
        super(agenda, "resource", name, "inUse");
        report(Statistics.LEVEL, 0);
        setCapacity(capacity);
    }

    @Override
    public Request acquire() {
        return acquire(0);
    }

    @Override
    public Request acquire(int priority) {
        return claim(priority, false).awaitOrClose();
    }

    @Override
    public Request preempt(int priority) {
        return claim(priority, true).awaitOrClose();
    }

    @Override
    public Request request() {
        return claim(0, false);
    }

    @Override
    public Request request(int priority) {
        return claim(priority, false);
    }

    @Override
    public Request requestPreempting(int priority) {
        return claim(priority, true);
    }

    @Override
    public int capacity() {
        agenda.checkReader(this);
        return capacity;
    }

    @Override
    public void setCapacity(int changed) {
        agenda.checkCaller(this);
        requireCapacity(changed, 0);
        report(Statistics.CAPACITY, changed - capacity);
        capacity = changed;
        while (!queue.isEmpty() && holders.size() < capacity) {
            serveFirst();
        }
    }

    @Override
    public int inUse() {
        agenda.checkReader(this);
        return holders.size();
    }

    @Override
    public int queueLength() {
        agenda.checkReader(this);
        return queue.size();
    }

    private Claim claim(int priority, boolean preempts) {
        Claim claim = new Claim(priority, preempts);
        if (queue.isEmpty() && holders.size() < capacity) {
            claim.takeSlot();
        } else {
            queue.add(claim);
            serveFirst();
            claim.countIfWaiting();
        }
        return claim;
    }

    private void serveFirst() {
        if (queue.isEmpty()) {
            return;
        }
        Claim first = queue.first();
        if (holders.size() < capacity || preemptFor(first)) {
            queue.remove(first);
            first.takeSlot();
        }
    }

    /** Takes the slot of the lowest holder, if the claim may and ranks above it. Of equals, that is the last to ask. */
    private boolean preemptFor(Claim claim) {
        if (!claim.preempts || holders.isEmpty()) {
            return false;
        }
        Claim lowest = Collections.max(holders, BY_RANK);
        if (lowest.compareRank(claim) <= 0) {
            return false;
        }
        lowest.leaveSlot();
        if (lowest.owner != null) {
            agenda.interrupt(lowest.owner, lowest, claim.owner);
        }
        return true;
    }

    private String describeHolders() {
        if (holders.isEmpty()) {
            return "whose capacity is " + capacity;
        }
        return "held by "
                + holders.stream()
                        .sorted(QueuedRequest.IN_ORDER)
                        .limit(MOST_HOLDERS_NAMED)
                        .map(Claim::describeOwner)
                        .collect(Collectors.joining(", "))
                + (holders.size() > MOST_HOLDERS_NAMED
                        ? " and " + (holders.size() - MOST_HOLDERS_NAMED) + " more"
                        : "");
    }

    private final class Claim extends QueuedRequest<Long> implements Request {
        private final int priority;
        private final boolean preempts;
        private final @Nullable Activity owner;

        /** Its place among the holders, or -1. */
        private int slot = -1;

        private long grantedAt;
        private boolean closed;

        Claim(int priority, boolean preempts) {
            super(PeResource.this);
            this.priority = priority;
            this.preempts = preempts;
            this.owner = agenda.current();
        }

        @Override
        public void close() {
            if (agenda.isUnwinding()) {
                return;
            }
            agenda.checkCaller(PeResource.this);
            if (closed) {
                throw new IllegalStateException("it released " + PeResource.this + " twice");
            }
            closed = true;
            if (slot >= 0) {
                leaveSlot();
            }
            if (!withdraw() && isDone()) {
                agenda.later(serveFirst);
            }
        }

        @Override
        void leaveQueue() {
            queue.remove(this);
        }

        @Override
        protected Long result() {
            return grantedAt;
        }

        @Override
        protected void cancelled() {
            super.cancelled();
            agenda.later(serveFirst);
        }

        @Override
        protected void waitEnded() {
            // It keeps its place: its owner has it, and will close it.
        }

        @Override
        protected String describeWait() {
            return PeResource.this + ", " + describeHolders() + ",";
        }

        @Override
        public String toString() {
            return "a request for " + PeResource.this;
        }

        /** Negative if it ranks higher: by priority, then by time, and then if it alone preempts. */
        int compareRank(Claim other) {
            if (priority != other.priority) {
                return Integer.compare(priority, other.priority);
            }
            return madeAt != other.madeAt
                    ? Long.compare(madeAt, other.madeAt)
                    : Boolean.compare(other.preempts, preempts);
        }

        Claim awaitOrClose() {
            try {
                complete();
                return this;
            } catch (Interrupt interrupt) {
                close();
                throw interrupt;
            }
        }

        void takeSlot() {
            slot = holders.size();
            holders.add(this);
            grantedAt = agenda.now();
            report(Statistics.LEVEL, 1);
            grant();
        }

        void leaveSlot() {
            Claim moved = holders.removeLast();
            if (moved != this) {
                moved.slot = slot;
                holders.set(slot, moved);
            }
            slot = -1;
            report(Statistics.LEVEL, -1);
        }

        String describeOwner() {
            return owner == null ? "a handler or a scheduled action" : agenda.describe(owner);
        }
    }
}
