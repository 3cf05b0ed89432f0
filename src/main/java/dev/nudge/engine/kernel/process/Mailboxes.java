package dev.nudge.engine.kernel.process;

import dev.nudge.engine.context.PendingRead;
import dev.nudge.engine.run.failure.Backlog;
import dev.nudge.engine.spec.LinkSpec;
import dev.nudge.engine.spec.Time;
import org.jspecify.annotations.Nullable;

/** The mailboxes of one process, and what it can be sure of about the messages that its links have yet to bring. */
final class Mailboxes {
    private final PhaseProcesses phase;
    private final int pe;

    /** By port, less one, since a process has no timers. */
    private final @Nullable Mailbox[] byPort;

    Mailboxes(PhaseProcesses phase, int pe) {
        this.phase = phase;
        this.pe = pe;
        this.byPort = new Mailbox[phase.firstLinkPort - 1 + phase.wiring.linkCountTo(pe)];
    }

    Mailbox at(int port) {
        Mailbox mailbox = byPort[port - 1];
        return mailbox != null ? mailbox : open(port);
    }

    /** Forgets the channels of the process's last partition. */
    void disconnect() {
        for (Mailbox mailbox : byPort) {
            if (mailbox != null) {
                mailbox.channel = null;
            }
        }
    }

    void discardInto(@Nullable Backlog backlog) {
        for (Mailbox mailbox : byPort) {
            if (mailbox != null) {
                mailbox.discardInto(backlog);
            }
        }
    }

    /** How many messages arrived before a time, leaving out samples. */
    long countBefore(long time) {
        long count = 0;
        for (Mailbox mailbox : byPort) {
            count += mailbox == null || mailbox.sampled ? 0 : mailbox.countBefore(time);
        }
        return count;
    }

    /** Of a read's links, the one with the earliest message, if that is in time for the read. */
    @Nullable
    Mailbox earliestFor(PendingRead read) {
        return earliestBy(read, read.deadline(), read.deadlineStep());
    }

    /** Of a read's links, the one with the earliest message, if that is not after a time and step. */
    @Nullable
    Mailbox earliestBy(PendingRead read, long time, int step) {
        Mailbox first = null;
        for (int i = 0; i < read.count(); i++) {
            Mailbox mailbox = at(read.port(i));
            if (!mailbox.isEmpty() && (first == null || mailbox.startsBefore(first))) {
                first = mailbox;
            }
        }
        return first == null || Time.before(time, step, first.firstTime(), first.firstStep()) ? null : first;
    }

    /**
     * The input waiting rule: a lower bound on the messages still to come on a read's links, as far as they could matter
     * to it. The read may return whatever is earlier than this.
     */
    long earliestUnsent(PendingRead read, Scheduler scheduler) {
        long earliest = Time.NEVER;
        for (int i = 0; i < read.count(); i++) {
            Mailbox mailbox = at(read.port(i));
            if (awaitsMore(mailbox)) {
                long bound = mailbox.channel != null
                        ? scheduler.host.boundOf(mailbox.channel)
                        : localBound((LinkSpec<?>) read.source(i), scheduler.lowWater);
                earliest = Math.min(earliest, Math.max(mailbox.lastTime(), bound));
            }
        }
        return earliest;
    }

    /** Notes that a read relies on its links bringing nothing more before a time. */
    void close(PendingRead read, long time) {
        for (int i = 0; i < read.count(); i++) {
            Mailbox mailbox = at(read.port(i));
            mailbox.closedBefore = Math.max(mailbox.closedBefore, time);
        }
    }

    /** Whether one of a read's links from another partition has yet to pass a time. */
    boolean hasRemoteLinkBehind(PendingRead read, long time, ProcessHost host) {
        for (int i = 0; i < read.count(); i++) {
            Mailbox mailbox = at(read.port(i));
            if (mailbox.channel != null && Math.max(mailbox.lastTime(), host.boundOf(mailbox.channel)) <= time) {
                return true;
            }
        }
        return false;
    }

    /** Whether a channel's bound matters to a read of links. */
    boolean dependsOn(PendingRead read, ChannelBound channel) {
        for (int i = 0; i < read.count(); i++) {
            Mailbox mailbox = at(read.port(i));
            if (mailbox.channel == channel && awaitsMore(mailbox)) {
                return true;
            }
        }
        return false;
    }

    /** A link is FIFO, so what is still to come on it follows what is here. Only a sample wants the last one. */
    private static boolean awaitsMore(Mailbox mailbox) {
        return mailbox.sampled || mailbox.isEmpty();
    }

    private long localBound(LinkSpec<?> link, long lowWater) {
        KernelProcess sender = phase.processAt(link.sender());
        if (sender == null) {
            return link.earliestArrival(lowWater);
        }
        // A process sends nothing while it reads, not even to itself.
        boolean silent = !sender.isActive() || link.sender() == pe;
        return silent ? Time.NEVER : link.earliestArrival(Math.max(lowWater, sender.clock()));
    }

    private Mailbox open(int port) {
        Mailbox mailbox =
                new Mailbox(phase.wiring.connectionAt(pe, port) instanceof LinkSpec<?> link && link.isSampled());
        byPort[port - 1] = mailbox;
        return mailbox;
    }
}
