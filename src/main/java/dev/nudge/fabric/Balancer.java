package dev.nudge.fabric;

/**
 * Chooses a path for each packet of one flow. A path is a number that switches hash, with the flow, to pick among equal
 * routes: the same number always takes the same route, and two numbers may share one.
 *
 * <p>A class needs a constructor that takes the {@link Flow}, and is named with {@code --set balancing=Mine.java}. Each
 * flow gets an instance of its own, which must share no mutable state with others.
 */
public interface Balancer {
    /** The path of the packet that is being sent, from 0 to one less than {@link Flow#paths}. */
    int nextPath();

    /** Learns what became of a packet. */
    default void onFeedback(Feedback feedback) {}
}
