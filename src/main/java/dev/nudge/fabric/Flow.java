package dev.nudge.fabric;

import java.util.random.RandomGenerator;

/** One transfer between two hosts, as its sender sees it. Nudge implements this, and may add methods. */
public interface Flow {
    /** The time, in picoseconds. */
    long now();

    /** The bytes that are sent, and not yet known to have arrived or to be lost. */
    long inFlight();

    /** The bytes that have yet to be sent, or to be sent again. */
    long backlog();

    /** The size of a full packet. */
    int mtu();

    /** The speed of the host's network interface, in bytes per picosecond. */
    double rate();

    /** The round-trip time of a full packet on the fabric's longest route, with empty queues. */
    long baseRtt();

    /** The window to start with: the parameter {@code cwnd}, or else 1.5 times {@link #rate} times {@link #baseRtt}. */
    long initialWindow();

    /** Whether a full queue trims packets to their headers. Otherwise it drops them. */
    boolean trimming();

    /** The number of paths that a {@link Balancer} may choose from. */
    int paths();

    /** The host's random numbers, which follow the run's seed. Ask for them at each use, and do not keep them. */
    RandomGenerator random();
}
