package dev.nudge.engine.exchange;

/**
 * What a flush barrier sums and minimises.
 *
 * @param balance messages sent less messages received
 * @param next the time of the earliest pending event
 * @param bound the earliest time at which a pending event could make a message arrive in another partition
 */
public record Tally(long balance, long next, long bound) {
    public Tally plus(Tally other) {
        return new Tally(balance + other.balance, Math.min(next, other.next), Math.min(bound, other.bound));
    }
}
