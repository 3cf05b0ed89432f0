package dev.nudge.engine.activity.resource;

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
    static final String KIND = "resource";

    private static final int MOST_HOLDERS_NAMED = 6;

    private static final Comparator<Claim> BY_RANK = (a, b) -> {
        int rank = a.compareRank(b);
        return rank != 0 ? rank : Long.compare(a.place, b.place);
    };

    final RankedRequests<Claim> queue = new RankedRequests<>(BY_RANK);
    final List<Claim> holders = new ArrayList<>();
    final Runnable serveFirst = this::serveFirst;

    /** Whether it is among the PE's {@link HeldResources}. */
    boolean listed;

    /** The longest that a slot was held and then released by someone other than the activity that asked, or -1 if none has been. */
    long longestHandedOver = -1;

    private int capacity;

    /** The code of the last activity to ask, whose line is known. */
    private @Nullable Object lastCode;

    public PeResource(Agenda agenda, String name, int capacity) {
        super(agenda, KIND, name, "inUse");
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
        Claim claim = new Claim(this, priority, preempts);
        if (claim.owner != null && Agenda.codeOf(claim.owner) != lastCode) {
            lastCode = Agenda.codeOf(claim.owner);
            statistics.sites.note(lastCode, agenda.host().id());
        }
        return submit(claim);
    }

    /** Grants a new claim, or queues it. */
    Claim submit(Claim claim) {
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
        lowest.loseSlotTo(claim);
        return true;
    }

    String describeHolders() {
        if (holders.isEmpty()) {
            return "whose capacity is " + capacity;
        }
        return "held by "
                + holders.stream()
                        .sorted(QueuedRequest.IN_ORDER)
                        .limit(MOST_HOLDERS_NAMED)
                        .map(Claim::describeHolder)
                        .collect(Collectors.joining(", "))
                + (holders.size() > MOST_HOLDERS_NAMED
                        ? " and " + (holders.size() - MOST_HOLDERS_NAMED) + " more"
                        : "");
    }
}
