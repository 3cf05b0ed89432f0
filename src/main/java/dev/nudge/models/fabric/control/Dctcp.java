package dev.nudge.models.fabric.control;

import dev.nudge.fabric.CongestionControl;
import dev.nudge.fabric.Feedback;
import dev.nudge.fabric.Flow;

/** DCTCP in its per-packet form: a packet more in each round trip, and a third of each marked byte less. */
public final class Dctcp implements CongestionControl {
    private final int mtu;
    private long window;

    public Dctcp(Flow flow) {
        mtu = flow.mtu();
        window = flow.initialWindow();
    }

    @Override
    public long window() {
        return window;
    }

    @Override
    public void onFeedback(Feedback feedback) {
        long bytes = feedback.bytes();
        long change =
                feedback.kind() != Feedback.Kind.ACK ? -bytes : feedback.marked() ? -bytes / 3 : bytes * mtu / window;
        window = Math.max(mtu, window + change);
    }
}
