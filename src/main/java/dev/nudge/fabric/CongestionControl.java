package dev.nudge.fabric;

/**
 * Decides how fast one flow sends. A class needs a constructor that takes the {@link Flow}, and is named with
 * {@code --set congestion=Halving.java}. Each flow gets an instance of its own, which must share no mutable state with
 * others.
 *
 * <pre>{@code
 * public class Halving implements CongestionControl {
 *     private long window;
 *
 *     public Halving(Flow flow) {
 *         window = flow.initialWindow();
 *     }
 *
 *     public long window() {
 *         return window;
 *     }
 *
 *     public void onFeedback(Feedback feedback) {
 *         window = feedback.kind() == Feedback.Kind.ACK ? window + 100 : window / 2;
 *     }
 * }
 * }</pre>
 */
public interface CongestionControl {
    /** The most bytes that may be in flight. With none in flight, one packet may be sent whatever this says. */
    long window();

    /** Learns what became of a packet. */
    void onFeedback(Feedback feedback);

    /** Learns that a packet is being sent, and returns the least time until the flow's next one: 0 for no pacing. */
    default long onSend(int bytes) {
        return 0;
    }
}
