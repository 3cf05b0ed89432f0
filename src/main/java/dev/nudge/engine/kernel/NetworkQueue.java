package dev.nudge.engine.kernel;

import static dev.nudge.engine.spec.Event.PAYLOAD;
import static dev.nudge.engine.spec.Event.ROUTE;
import static dev.nudge.engine.spec.Event.WORDS;

import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.NetworkSpec;
import dev.nudge.engine.spec.Time;
import java.util.IntSummaryStatistics;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the messages that networks bring to a partition's processes, and hands them out a lookahead's worth at a time.
 *
 * <p>A network's messages come in no order. One calendar sorts them for far less than each mailbox could, and a process
 * that is handed only what is safe needs no alarm. To the partition the depot is one more channel, with a {@link #bound}.
 */
final class NetworkQueue {
    /** {@link ReceiverBatches} has an entry for every id from the first process to the last, so they must not be too far apart. */
    private static final int SPARSEST = 64;

    final Calendar calendar;
    final PayloadTable objects = new PayloadTable();

    private final PhaseProcesses cast;
    private final ReceiverBatches parcels;
    private final long reach;
    private long bound;

    private NetworkQueue(PhaseProcesses cast, IntSummaryStatistics ids, long time) {
        this.cast = cast;
        this.calendar = new Calendar(time, (int) ids.getCount(), (events, length) -> {});
        this.parcels = new ReceiverBatches(ids.getMin(), ids.getMax());
        this.reach = cast.networks.stream().mapToLong(NetworkSpec::latency).reduce(1, Math::max);
        this.bound = time;
    }

    /** A depot for a partition's processes, or null if they do better with their mailboxes alone. */
    static @Nullable NetworkQueue of(PhaseProcesses cast, PartitionMembers residents, long time) {
        if (cast.networks.isEmpty() || cast.namedReadsOnly) {
            return null;
        }
        IntSummaryStatistics ids = residents.processIds().summaryStatistics();
        return ids.getCount() > 1 && ids.getMax() - ids.getMin() < SPARSEST * ids.getCount()
                ? new NetworkQueue(cast, ids, time)
                : null;
    }

    /** It holds nothing that arrives before this, which is never past the partition's horizon. */
    long bound() {
        return bound;
    }

    /** Takes a message for a process, or returns false if that should have it at once. */
    boolean keeps(long time, long route, long origin, long payload, @Nullable Object object) {
        if (time < bound || Event.port(route) >= cast.firstLinkPort) {
            return false;
        }
        calendar.add(time, route, origin, object == null ? payload : objects.deposit(object));
        return true;
    }

    /** The time of its first message, or a limit if that is less. */
    long nextTime(long limit) {
        return limit > bound && calendar.hasBefore(limit) ? calendar.firstTime() : limit;
    }

    /** Hands out what is safe. No process is ready, and nothing in the partition happens before {@code time}. */
    void release(long time, long horizon) {
        bound = Math.min(horizon, Time.plus(time, reach));
        parcels.take(calendar, bound);
        long[] events = parcels.events();
        for (int nth = 0, from = 0; nth < parcels.count(); from = parcels.end(nth++)) {
            handOver(Objects.requireNonNull(cast.processes[parcels.receiver(nth)]), events, from, parcels.end(nth));
        }
    }

    private void handOver(KernelProcess process, long[] events, int from, int to) {
        long route = events[from + ROUTE];
        // A process that is woken now runs before the parcels are next packed, so it can read its own where it lies.
        if (process.wakeFor(events[from + Event.TIME], route)
                && cast.networks.size() == 1
                && process.mailbox(Event.port(route)).isEmpty()) {
            Mailbox mailbox = process.borrow(Event.port(route), events, from, to);
            for (int at = from; at < to && !objects.isEmpty(); at += WORDS) {
                if (Event.kind(events[at + ROUTE]) == Event.OBJECT) {
                    events[at + PAYLOAD] = mailbox.deposit(objects.claim(events[at + PAYLOAD]));
                }
            }
            return;
        }
        for (int at = from; at < to; at += WORDS) {
            long payload = events[at + PAYLOAD];
            Object object = objects.claimFor(events[at + ROUTE], payload);
            process.deliver(events[at + Event.TIME], events[at + ROUTE], events[at + Event.ORIGIN], payload, object);
        }
    }
}
