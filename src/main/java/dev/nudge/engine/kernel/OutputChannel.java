package dev.nudge.engine.kernel;

import dev.nudge.engine.plan.Channel;
import dev.nudge.engine.run.settings.Threshold;
import dev.nudge.engine.spec.LinkSpec;
import dev.nudge.engine.spec.Time;
import java.util.List;

/** The writing end of a channel: it works out the earliest time at which a message not yet sent could arrive. */
public final class OutputChannel {
    /** With more links than this, looking at each one's promise would cost more than it gains. */
    private static final Threshold MOST_EXAMINED = new Threshold("links examined", 1024, 0);

    private final Channel channel;
    private final Partition[] writers;
    private final LinkSpec<?>[] links;
    private final long until;
    private final int mostExamined;

    public OutputChannel(Channel channel, List<Partition> writers, long until) {
        this.channel = channel;
        this.writers = writers.toArray(new Partition[0]);
        this.links = channel.links().toArray(new LinkSpec<?>[0]);
        this.until = until;
        this.mostExamined = MOST_EXAMINED.intIn(writer().settings());
    }

    public Channel channel() {
        return channel;
    }

    /** The partition that writes, or for a network the first of them. */
    public Partition writer() {
        return writers[0];
    }

    /** The earliest output time: the bound that holds whatever the writers may yet receive. */
    public long bound() {
        long time = Time.NEVER;
        for (Partition writer : writers) {
            time = Math.min(time, writer.outputTime());
        }
        return boundFrom(time);
    }

    /** The bound that would hold if the writers received nothing more. */
    public long boundOfPendingEvents() {
        long time = Time.NEVER;
        for (Partition writer : writers) {
            time = Math.min(time, writer.nextTime());
        }
        return boundFrom(time);
    }

    /** A number that changes whenever {@link #bound} may have. */
    public long version() {
        long sum = 0;
        for (Partition writer : writers) {
            sum += writer.version();
        }
        return sum;
    }

    /** The least latency now in force. */
    public long lookahead() {
        if (links.length == 0 || !writer().changes.any()) {
            return channel.lookahead();
        }
        if (links.length > mostExamined) {
            return Math.min(channel.lookahead(), writer().changes.leastLatency());
        }
        long least = Time.NEVER;
        for (LinkSpec<?> link : links) {
            least = Math.min(least, link.currentLatency());
        }
        return least;
    }

    private long boundFrom(long time) {
        long bound = Time.NEVER;
        if (links.length == 1
                || (links.length > 1
                        && links.length <= mostExamined
                        && writer().changes.any())) {
            for (LinkSpec<?> link : links) {
                bound = Math.min(bound, link.earliestArrival(time));
            }
        } else {
            bound = Time.plus(time, lookahead());
        }
        return bound < until ? bound : Time.NEVER;
    }
}
