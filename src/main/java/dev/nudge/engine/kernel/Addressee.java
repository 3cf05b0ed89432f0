package dev.nudge.engine.kernel;

import dev.nudge.engine.context.BlockingContext;
import dev.nudge.engine.run.failure.Backlog;
import dev.nudge.engine.spec.Connection;
import dev.nudge.engine.spec.LinkSpec;
import dev.nudge.engine.spec.PeCode;
import dev.nudge.engine.spec.Time;
import org.jspecify.annotations.Nullable;

/** The mailboxes of a process, and what it can be sure of about the messages that are still to come. */
abstract class Addressee extends BlockingContext {
    final PhaseProcesses cast;
    final int firstLinkPort;

    /** By port, less one, since a process has no timers. */
    private final @Nullable Mailbox[] mailboxes;

    /** Most processes have only this one, and reaching it directly saves a cache miss. */
    private @Nullable Mailbox firstMailbox;

    /** The port of the mailbox that has borrowed a parcel since the process last waited, or 0. */
    private int borrowingPort;

    Partition partition;

    Addressee(PhaseProcesses cast, PeCode.Blocking code, int pe, Partition partition) {
        super(cast.run, cast.wiring, code, pe, cast.start, partition.host.totals());
        this.cast = cast;
        this.partition = partition;
        this.firstLinkPort = cast.firstLinkPort;
        this.mailboxes = new Mailbox[firstLinkPort - 1 + cast.wiring.linkCountTo(pe)];
    }

    /** Forgets the channels of its last partition. */
    final void moveHouse(Partition joined) {
        partition = joined;
        moveTo(joined.host.totals());
        for (Mailbox mailbox : mailboxes) {
            if (mailbox != null) {
                mailbox.input = null;
            }
        }
    }

    final Mailbox mailbox(int port) {
        Mailbox mailbox = port == 1 ? firstMailbox : mailboxes[port - 1];
        return mailbox != null ? mailbox : openMailbox(port);
    }

    private Mailbox openMailbox(int port) {
        mailboxes[port - 1] =
                new Mailbox(cast.wiring.connectionAt(id(), port) instanceof LinkSpec<?> link && link.isSampled());
        firstMailbox = mailboxes[0];
        return mailbox(port);
    }

    /** Has an empty mailbox read a parcel where it lies, until {@link #repay}. */
    final Mailbox borrow(int port, long[] events, int from, int to) {
        borrowingPort = port;
        Mailbox mailbox = mailbox(port);
        mailbox.borrow(events, from, to);
        return mailbox;
    }

    /** Keeps a copy of what is left of a parcel, since the depot may pack the next once no process is ready. */
    final void repay() {
        if (borrowingPort != 0) {
            mailbox(borrowingPort).repay(partition.spares);
            borrowingPort = 0;
        }
    }

    final void discardMail(@Nullable Backlog backlog) {
        for (Mailbox mailbox : mailboxes) {
            if (mailbox != null) {
                mailbox.discardInto(backlog);
            }
        }
    }

    /** The unread messages on the one link that it last waited for, or else 0. */
    final int backlog() {
        return wait.count() == 1 && wait.port(0) >= firstLinkPort
                ? mailbox(wait.port(0)).size()
                : 0;
    }

    /** The mailbox with the earliest message that the read admits, or null. */
    final @Nullable Mailbox earliestInTime() {
        if (wait.count() == 1 && wait.deadline() == Time.NEVER) {
            Mailbox only = mailbox(wait.port(0));
            return only.isEmpty() ? null : only;
        }
        return earliestBy(wait.deadline(), wait.deadlineStep());
    }

    final @Nullable Mailbox earliestBy(long time, int step) {
        Mailbox first = null;
        for (int i = 0; i < wait.count(); i++) {
            Mailbox mailbox = mailbox(wait.port(i));
            if (!mailbox.isEmpty() && (first == null || mailbox.startsBefore(first))) {
                first = mailbox;
            }
        }
        return first == null || Time.before(time, step, first.firstTime(), first.firstStep()) ? null : first;
    }

    /** The input waiting rule: whether no source can still bring a message at or before a time. */
    final boolean isSafe(long time) {
        long unsent = wait.count() == 1 ? earliestUnsent(wait.source(0), false) : earliestUnsent(false);
        return time < unsent && time < until;
    }

    /** A lower bound on the messages still to come from the sources, as far as they could matter to the read. */
    final long earliestUnsent(boolean sampling) {
        long earliest = Time.NEVER;
        for (int i = 0; i < wait.count(); i++) {
            earliest = Math.min(earliest, earliestUnsent(wait.source(i), sampling));
        }
        return earliest;
    }

    private long earliestUnsent(Connection source, boolean sampling) {
        if (!(source instanceof LinkSpec<?> link)) {
            return partition.boundOfNetwork(source.latency());
        }
        Mailbox mailbox = mailbox(link.port());
        // A link is FIFO, so what is still to come on it follows what is here.
        return sampling || mailbox.isEmpty()
                ? Math.max(mailbox.lastTime(), partition.boundOf(link, mailbox.input))
                : Time.NEVER;
    }

    /** Whether a source in another partition has yet to pass a time. */
    final boolean hasRemoteSourceBehind(long time) {
        for (int i = 0; i < wait.count(); i++) {
            Mailbox mailbox = mailbox(wait.port(i));
            if (mailbox.input != null
                    && Math.max(mailbox.lastTime(), partition.inputs.boundOf(mailbox.input)) <= time) {
                return true;
            }
        }
        return false;
    }

    /** Whether a channel's bound matters to the read under way. */
    final boolean readsFrom(InputChannel input) {
        for (int i = 0; i < wait.count(); i++) {
            Mailbox mailbox = mailbox(wait.port(i));
            boolean matters = wait.source(i) instanceof LinkSpec<?>
                    ? mailbox.input == input && (mailbox.sampled || mailbox.isEmpty())
                    : !input.isSampled();
            if (matters) {
                return true;
            }
        }
        return false;
    }
}
