import dev.nudge.fabric.CongestionControl;
import dev.nudge.fabric.Feedback;
import dev.nudge.fabric.Flow;

/** A congestion control after Google's Swift: the window follows the round-trip time, and ignores marks. */
public final class Swift implements CongestionControl {
    private final Flow flow;
    private final double target;
    private double window;
    private long cutAt;

    public Swift(Flow flow) {
        this.flow = flow;
        target = 1.5 * flow.baseRtt();
        window = flow.initialWindow();
    }

    @Override
    public long window() {
        return (long) window;
    }

    @Override
    public void onFeedback(Feedback feedback) {
        if (feedback.kind() != Feedback.Kind.ACK) {
            cut(0.5);
        } else if (feedback.rtt() > target) {
            cut(Math.max(0.5, 1 - 0.8 * (feedback.rtt() - target) / feedback.rtt()));
        } else {
            window += flow.mtu() * feedback.bytes() / Math.max(window, flow.mtu());
        }
    }

    /** A window of less than a packet means one packet every few round trips. */
    @Override
    public long onSend(int bytes) {
        return window < bytes ? (long) (flow.baseRtt() * bytes / window) : 0;
    }

    /** At most once in a round trip, which is how long a cut takes to show. */
    private void cut(double factor) {
        if (flow.now() - cutAt >= flow.baseRtt()) {
            window = Math.max(flow.mtu() / 100.0, window * factor);
            cutAt = flow.now();
        }
    }
}
