package dev.nudge.models.fabric.network;

import dev.nudge.models.fabric.control.Credits;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * The receiver's half of receiver-driven control: a host grants credit to its flows in turn, at just under the speed of
 * its link. When none is asking, it grants in advance to those that asked before.
 */
final class CreditPacer {
    private static final int GRANT_BYTES = 16_384;
    private static final double SHARE_OF_LINK = 0.99;

    /** A grant that adds nothing still takes as long as one of this size. */
    private static final int EMPTY_GRANT_BYTES = 1024;

    /** A flow gains a turn at credit in advance each time that it is satisfied, as in htsim. This bounds the memory. */
    private static final int MOST_TURNS = 256;

    private final Host host;
    private final double rate;
    private final long mostInAdvance;
    private final ArrayDeque<Account> asking = new ArrayDeque<>();
    private final ArrayDeque<Account> satisfied = new ArrayDeque<>();

    /** Null unless the fabric is oversubscribed. */
    private final @Nullable GrantThrottle throttle;

    private boolean running;

    /** One flow's running totals of credit. */
    final class Account {
        private final int source;
        private final int flow;
        private long demanded;
        private long granted;
        private int grants;
        private boolean isAsking;

        /** How many times it is among the satisfied. */
        private int turns;

        private Account(int source, int flow) {
            this.source = source;
            this.flow = flow;
        }

        void onPacket(Packet packet) {
            if (throttle != null) {
                throttle.count(packet);
            }
            if (!isAsking && (packet.credit > demanded || packet.has(Header.PRIORITY))) {
                isAsking = true;
                asking.addLast(this);
                if (!running) {
                    running = true;
                    host.grantAfter(0);
                }
            }
            demanded = Math.max(demanded, packet.credit);
        }
    }

    CreditPacer(Host host) {
        this.host = host;
        FabricSettings settings = host.fabric.settings;
        rate = SHARE_OF_LINK * settings.rate();
        mostInAdvance = Credits.mostHeld(settings.rate(), host.fabric.baseRtt);
        throttle = settings.tree().oversubscription() > 1 ? new GrantThrottle(host) : null;
    }

    Account open(int source, int flow) {
        return new Account(source, flow);
    }

    void grantNext() {
        if (!asking.isEmpty()) {
            Account account = asking.removeFirst();
            grant(account, Math.clamp(account.demanded - account.granted, 0, GRANT_BYTES));
            account.isAsking = account.granted < account.demanded;
            if (account.isAsking) {
                asking.addLast(account);
            } else if (account.turns < MOST_TURNS) {
                account.turns++;
                satisfied.addLast(account);
            }
        } else if (!satisfied.isEmpty()) {
            Account account = satisfied.removeFirst();
            grant(account, GRANT_BYTES);
            if (account.granted - account.demanded < mostInAdvance) {
                satisfied.addLast(account);
            } else {
                account.turns--;
            }
        } else {
            running = false;
        }
    }

    private void grant(Account account, int bytes) {
        account.granted += bytes;
        long header = Header.of(account.source, account.grants++, Header.PRIORITY, Header.BYTES);
        Packet packet = host.newPacket(Packet.GRANT, account.flow, header);
        packet.credit = account.granted;
        host.sendControl(packet);
        double share = throttle == null ? 1 : throttle.share();
        host.grantAfter((long) Math.ceil((bytes == 0 ? EMPTY_GRANT_BYTES : bytes) / (rate * share)));
    }
}
