package dev.nudge.models.fabric.control;

import dev.nudge.fabric.Balancer;
import dev.nudge.fabric.Feedback;
import dev.nudge.fabric.Flow;
import org.agrona.collections.IntArrayQueue;

/** Uses each path again that has just proved good, and otherwise chooses as {@link Bitmap} does. */
public final class Mixed implements Balancer {
    private final IntArrayQueue good = new IntArrayQueue();
    private final Bitmap others;

    public Mixed(Flow flow) {
        others = new Bitmap(flow);
    }

    @Override
    public int nextPath() {
        return good.isEmpty() ? others.nextPath() : good.pollInt();
    }

    @Override
    public void onFeedback(Feedback feedback) {
        if (Bitmap.penalty(feedback) == 0) {
            good.addInt(feedback.path());
        } else {
            others.onFeedback(feedback);
        }
    }
}
