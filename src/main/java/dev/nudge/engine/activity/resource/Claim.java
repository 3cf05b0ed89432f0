package dev.nudge.engine.activity.resource;

import dev.nudge.Activity;
import dev.nudge.Interrupt;
import dev.nudge.Resource;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A request for one slot of a {@link PeResource}. */
final class Claim extends QueuedRequest<Long> implements Resource.Request {
    final boolean preempts;

    /** The activity that made it, unless a handler or a scheduled action did. */
    final @Nullable Activity owner;

    /** With the priority, its rank: when the model asked, and how many had asked before. */
    private final long askedAt;

    final long place;

    private final PeResource resource;
    private final int priority;

    /** The request that the model has. It is this one, unless this was made to ask again after a preemption. */
    private final Claim original;

    /** For an original: the claim that stands for it now. */
    private Claim current = this;

    /** The last activity other than the owner to wait for it. */
    private @Nullable Activity heir;

    /** Whether the heir has taken it over. One that only waited for it to be granted does so when the owner finishes. */
    private boolean takenOver;

    /** Its place among the holders, or -1. */
    private int slot = -1;

    private long grantedAt;
    private boolean closed;

    /** Whether it was preempted with no activity to interrupt. */
    private boolean lostUntold;

    Claim(PeResource resource, int priority, boolean preempts) {
        super(resource);
        this.resource = resource;
        this.priority = priority;
        this.preempts = preempts;
        this.owner = agenda.current();
        this.askedAt = madeAt;
        this.place = number;
        this.original = this;
    }

    /** Asks again, with the rank that a preempted request had. */
    private Claim(Claim original) {
        super(original.resource);
        this.resource = original.resource;
        this.priority = original.priority;
        this.preempts = original.preempts;
        this.owner = agenda.current();
        this.askedAt = original.askedAt;
        this.place = original.place;
        this.original = original;
    }

    @Override
    public void use(long ticks) {
        agenda.checkCaller(resource);
        if (closed) {
            throw new IllegalStateException("it used " + this + " that it had closed");
        }
        if (ticks < 0) {
            throw new IllegalArgumentException("it used " + resource + " for the negative time " + ticks);
        }
        long left = ticks;
        do {
            if (current.slot < 0 && current.isDone()) {
                current = resource.submit(new Claim(this));
                lostUntold = false;
            }
            try {
                current.heir = agenda.current();
                current.takenOver = true;
                current.complete();
                agenda.hold(left);
                return;
            } catch (Interrupt interrupt) {
                left = interrupt.remaining().orElse(left);
                if (interrupt.cause() != this) {
                    throw new Interrupt(interrupt.cause(), interrupt.by().orElse(null), OptionalLong.of(left));
                }
            }
        } while (left > 0);
    }

    @Override
    public void close() {
        if (agenda.isUnwinding()) {
            return;
        }
        agenda.checkCaller(resource);
        if (closed) {
            throw new IllegalStateException("it released " + resource + " twice");
        }
        closed = true;
        if (owner == null || agenda.current() != owner) {
            closeForOwner();
        }
        current.release();
    }

    @Override
    public boolean cancel() {
        return current == this ? super.cancel() : current.cancel();
    }

    @Override
    void leaveQueue() {
        resource.queue.remove(this);
    }

    @Override
    protected Long result() {
        return grantedAt;
    }

    @Override
    protected void cancelled() {
        super.cancelled();
        agenda.later(resource.serveFirst);
    }

    @Override
    protected void waitBegins() {
        Activity waiter = agenda.current();
        if (waiter != owner && waiter != null) {
            heir = waiter;
            takenOver |= slot >= 0;
        }
    }

    @Override
    protected void waitEnded() {
        // It keeps its place: its owner has it, and will close it.
    }

    @Override
    protected String describeWait() {
        return resource + ", " + resource.describeHolders() + ",";
    }

    @Override
    public String toString() {
        return "a request for " + resource;
    }

    /** Negative if it ranks higher: by priority, then by time, and then if it alone preempts. */
    int compareRank(Claim other) {
        if (priority != other.priority) {
            return Integer.compare(priority, other.priority);
        }
        return askedAt != other.askedAt
                ? Long.compare(askedAt, other.askedAt)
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
        if (!resource.listed) {
            HeldResources.of(agenda).add(resource);
        }
        slot = resource.holders.size();
        resource.holders.add(this);
        grantedAt = agenda.now();
        resource.report(Statistics.LEVEL, 1);
        grant();
    }

    void loseSlotTo(Claim winner) {
        leaveSlot();
        Activity holder = holder();
        original.lostUntold = holder == null || agenda.hasFinished(holder);
        if (holder != null) {
            agenda.interrupt(holder, original, winner.owner);
        }
    }

    /** The activity that answers for it, which may have finished. */
    @Nullable
    Activity holder() {
        return heir != null && (takenOver || owner == null || agenda.hasFinished(owner)) ? heir : owner;
    }

    /** As {@link #holder}, but null if the slot may have been handed to someone who has not said so. */
    @Nullable
    Activity knownHolder() {
        return heir == null && resource.longestHandedOver >= 0 ? null : holder();
    }

    long grantedAt() {
        return grantedAt;
    }

    String describeHolder() {
        Activity holder = holder();
        return holder == null ? "a handler or a scheduled action" : agenda.describe(holder);
    }

    /** The caller is not the activity that asked. If it thinks that it had the slot until now, two have shared it. */
    private void closeForOwner() {
        if (lostUntold && (owner != null || agenda.current() != null)) {
            throw new IllegalStateException("it released a slot of " + resource
                    + " that had been preempted, with nobody"
                    + " to interrupt: the request belonged to " + describeHolder() + ". An activity that is handed a"
                    + " request takes it over by calling await() on it");
        }
        if (slot >= 0 && owner != null) {
            resource.longestHandedOver = Math.max(resource.longestHandedOver, agenda.now() - grantedAt);
        }
    }

    private void release() {
        if (slot >= 0) {
            leaveSlot();
        }
        if (!withdraw() && isDone()) {
            agenda.later(resource.serveFirst);
        }
    }

    private void leaveSlot() {
        Claim moved = resource.holders.removeLast();
        if (moved != this) {
            moved.slot = slot;
            resource.holders.set(slot, moved);
        }
        slot = -1;
        resource.report(Statistics.LEVEL, -1);
    }
}
