package dev.nudge.models.fabric.network;

/**
 * Slows a host's grants when the marks and trims on what it receives show congestion inside the fabric, from which credit
 * for its own link is no protection.
 */
final class GrantThrottle {
    private static final double TOLERATED_MARKS = 0.3;
    private static final double STEP = 0.01;

    /** After this many periods without a packet, more make no difference. */
    private static final int MOST_IDLE_PERIODS = 32;

    private final Host host;

    /** Just under what the fabric can carry for every host at once. */
    private final double leastShare;

    private double share = 1;
    private double meanMarks;
    private int calmPeriods;
    private long periodEndsAt;

    private int whole;
    private int marked;
    private int trimmedInside;
    private int packets;

    GrantThrottle(Host host) {
        this.host = host;
        leastShare = Math.max(STEP, 0.9 / host.fabric.tree().oversubscription());
    }

    /** The part of the link's speed at which to grant. */
    double share() {
        catchUp();
        return share;
    }

    void count(Packet packet) {
        catchUp();
        packets++;
        if (!packet.has(Header.PRIORITY)) {
            whole++;
            marked += packet.has(Header.MARKED) ? 1 : 0;
        } else if (packet.isTrimmed() && !packet.has(Header.TRIMMED_AT_LAST_HOP)) {
            trimmedInside++;
        }
    }

    private void catchUp() {
        long rtt = host.fabric.baseRtt;
        periodEndsAt = Math.max(periodEndsAt, host.now - MOST_IDLE_PERIODS * rtt);
        while (periodEndsAt <= host.now) {
            endPeriod();
            // Periods vary, so that hosts do not all change speed together.
            periodEndsAt += (long) (1.5 * rtt * host.random().nextDouble(0.75, 1.25));
        }
    }

    private void endPeriod() {
        meanMarks = (meanMarks + (whole == 0 ? 0 : (double) marked / whole)) / 2;
        if (trimmedInside > 0 || meanMarks > TOLERATED_MARKS) {
            share -= trimmedInside == 0 ? 0 : (double) trimmedInside / packets;
            share *= 1 - Math.max(0, meanMarks - TOLERATED_MARKS) / 2;
            calmPeriods = 0;
        } else {
            share += marked == 0 ? Math.scalb(STEP, calmPeriods) : STEP;
            calmPeriods = Math.min(MOST_IDLE_PERIODS, calmPeriods + 1);
        }
        share = Math.clamp(share, leastShare, 1);
        whole = 0;
        marked = 0;
        trimmedInside = 0;
        packets = 0;
    }
}
