package dev.nudge.models.fabric.control;

import dev.nudge.fabric.CongestionControl;
import dev.nudge.fabric.Feedback;
import dev.nudge.fabric.Flow;

/**
 * The sender's half of receiver-driven control. A flow starts on credit of its own, and from the first answer on sends
 * only what its receiver grants. Demands and grants are running totals, so a later one makes up for one that is lost.
 */
public final class Credits implements CongestionControl {
    /** Credit is asked for in multiples of this many bytes. */
    private static final int QUANTUM = 256;

    private final Flow flow;
    private final long most;
    private long balance;
    private long granted;
    private boolean answered;

    public Credits(Flow flow) {
        this.flow = flow;
        most = mostHeld(flow.rate(), flow.baseRtt());
        balance = most;
    }

    /** The most credit that a flow can save up. */
    public static long mostHeld(double rate, long baseRtt) {
        return (long) (1.5 * rate * baseRtt);
    }

    @Override
    public long window() {
        return Long.MAX_VALUE;
    }

    @Override
    public long onSend(int bytes) {
        balance -= bytes;
        return 0;
    }

    @Override
    public void onFeedback(Feedback feedback) {
        if (feedback.kind() != Feedback.Kind.TIMEOUT) {
            onAnswer();
        }
    }

    public void onGrant(long total) {
        onAnswer();
        if (total > granted) {
            balance = Math.min(most, balance + total - granted);
            granted = total;
        }
    }

    /** Any credit at all pays for a whole packet, and the rest is owed. */
    public boolean isSpent() {
        return balance <= 0;
    }

    /** The total to ask for, when this many flows take turns at the host's link. */
    public long demand(int sharers) {
        long wanted = Math.min(flow.backlog(), most) - balance;
        if (!answered && flow.backlog() > 0) {
            // The starting credit lapses at the first answer, so even a flow that it covers must ask.
            wanted = Math.max(wanted, flow.mtu());
        }
        return Math.ceilDiv(granted + wanted / sharers, QUANTUM) * QUANTUM;
    }

    private void onAnswer() {
        if (!answered) {
            answered = true;
            balance = Math.min(0, balance);
        }
    }
}
