package dev.nudge.models.fabric.control;

import dev.nudge.fabric.CongestionControl;
import dev.nudge.fabric.Feedback;
import dev.nudge.fabric.Flow;

/**
 * Ultra Ethernet's network-signal congestion control: a window that follows congestion marks and queueing delay together.
 *
 * <pre>
 *               delay below target     delay above target
 *   unmarked    grow in proportion     grow by a fair share
 *   marked      leave to the balancer  shrink in proportion
 * </pre>
 *
 * Under heavy congestion, "quick adapt" instead cuts the window to what was delivered in the last round trip.
 */
public final class Nscc implements CongestionControl {
    /** The gains are given for 100 Gb/s and a round trip of 12 microseconds, and scale with the fabric. */
    private static final double REFERENCE_RTT = 12e6;

    private static final double REFERENCE_BDP = 150_000;

    /** A delay below this means that the queues are empty. */
    private static final long NO_QUEUE = 1_000_000;

    private static final double DELAY_WEIGHT = 0.0125;
    private static final int PACKETS_PER_GROWTH = 8;

    private final Flow flow;
    private final int mtu;
    private final long fabricRtt;
    private final double scale;
    private final double target;

    private double window;
    private double largestWindow;
    private long leastRtt;
    private double meanDelay;
    private long shrunkAt;

    /** Growth is gathered as bytes times window, and applied every few packets. */
    private double pendingGrowth;

    private long ackedSinceGrowth;
    private long roundStartedAt;
    private long ackedWithoutQueue;
    private boolean growingFast;

    private long periodEndsAt;
    private long ackedInPeriod;
    private boolean trimmedSinceCut;

    /** After a cut, the marks on the bytes that were then in flight are old news. */
    private long staleBytes;

    public Nscc(Flow flow) {
        this.flow = flow;
        mtu = flow.mtu();
        fabricRtt = flow.baseRtt();
        scale = flow.rate() * fabricRtt / REFERENCE_BDP;
        target = flow.trimming() ? 0.75 * fabricRtt : fabricRtt;
        window = flow.initialWindow();
        setLeastRtt(fabricRtt);
    }

    @Override
    public long window() {
        return (long) window;
    }

    @Override
    public void onFeedback(Feedback feedback) {
        if (feedback.rtt() >= 0 && feedback.rtt() < leastRtt) {
            setLeastRtt(feedback.rtt());
        }
        switch (feedback.kind()) {
            case ACK -> onAck(feedback.bytes(), feedback.rtt(), feedback.marked());
            case TRIM -> onTrim(feedback.bytes());
            case TIMEOUT -> window = Math.max(mtu, window - feedback.bytes());
        }
    }

    private void onAck(long bytes, long rtt, boolean marked) {
        ackedInPeriod += bytes;
        ackedSinceGrowth += bytes;
        staleBytes -= bytes;
        double delay = rtt < 0 ? meanDelay : rtt - leastRtt;
        if (rtt >= 0) {
            // A long delay without a mark is one unlucky path, and says little of the others.
            average(!marked && delay > target ? leastRtt / 4.0 : delay);
        }
        if (adaptsQuickly(marked, delay > 4 * target, flow.inFlight())) {
            return;
        }
        if (!marked && delay < target) {
            growBelowTarget(bytes, delay);
        } else if (!marked) {
            pendingGrowth += 5 * scale * mtu * bytes;
        } else if (delay >= target) {
            shrink();
        }
        resize(window);
        boolean roundIsOver = flow.now() - roundStartedAt > fabricRtt;
        if (roundIsOver || ackedSinceGrowth > (long) PACKETS_PER_GROWTH * mtu) {
            resize(window + pendingGrowth / window + (roundIsOver ? 0.15 * scale * mtu : 0));
            roundStartedAt = roundIsOver ? flow.now() : roundStartedAt;
            forgetGrowth();
        }
    }

    private void onTrim(long bytes) {
        staleBytes -= bytes;
        // A queue that trims holds about one round trip.
        average((double) fabricRtt);
        trimmedSinceCut = true;
        if (!adaptsQuickly(true, true, flow.inFlight() + bytes)) {
            resize(window - bytes);
        }
    }

    /** Whether the window has just been cut, or the signal dates from before the last cut. */
    private boolean adaptsQuickly(boolean congested, boolean severe, long inFlight) {
        boolean handled = congested && staleBytes > 0;
        if (!handled && flow.now() > periodEndsAt) {
            handled = periodEndsAt != 0 && (severe || trimmedSinceCut) && ackedInPeriod < largestWindow / 8;
            if (handled) {
                window = Math.max(mtu, ackedInPeriod);
                staleBytes = inFlight;
                trimmedSinceCut = false;
            }
            ackedInPeriod = 0;
            periodEndsAt = flow.now() + leastRtt + (long) target;
        }
        if (handled) {
            forgetGrowth();
        }
        return handled;
    }

    private void growBelowTarget(long bytes, double delay) {
        ackedWithoutQueue = delay < NO_QUEUE ? ackedWithoutQueue + bytes : 0;
        growingFast = delay < NO_QUEUE && (growingFast || ackedWithoutQueue > window);
        if (growingFast) {
            window += 0.25 * scale * bytes;
        } else {
            pendingGrowth += 4 * scale * mtu * bytes * (target - delay) / REFERENCE_RTT;
        }
    }

    private void shrink() {
        growingFast = false;
        ackedWithoutQueue = 0;
        if (meanDelay > target && flow.now() - shrunkAt > leastRtt) {
            window *= Math.max(0.5, 1 - 0.8 * (meanDelay - target) / meanDelay);
            shrunkAt = flow.now();
        }
    }

    private void forgetGrowth() {
        pendingGrowth = 0;
        ackedSinceGrowth = 0;
    }

    private void average(double delay) {
        meanDelay += DELAY_WEIGHT * (delay - meanDelay);
    }

    private void resize(double bytes) {
        window = Math.max(mtu, Math.min(largestWindow, bytes));
    }

    private void setLeastRtt(long rtt) {
        leastRtt = rtt;
        largestWindow = 1.5 * flow.rate() * rtt;
    }
}
