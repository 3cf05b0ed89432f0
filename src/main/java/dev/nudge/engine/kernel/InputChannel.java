package dev.nudge.engine.kernel;

import dev.nudge.Link;
import dev.nudge.engine.kernel.process.ChannelBound;
import dev.nudge.engine.plan.Channel;
import java.util.List;

/** The reading end of a channel: every message on it that arrives before {@link #bound} has been delivered. */
public final class InputChannel implements ChannelBound {
    private final Channel channel;
    private final List<Partition> readers;
    private final boolean sampled;
    private long bound;
    private long wakeUps;

    public InputChannel(Channel channel, List<Partition> readers) {
        this.channel = channel;
        this.readers = readers;
        this.sampled = channel.sync() == Link.Sync.SAMPLED;
        readers.forEach(reader -> reader.connect(this));
    }

    public Channel channel() {
        return channel;
    }

    public List<Partition> readers() {
        return readers;
    }

    @Override
    public long bound() {
        return bound;
    }

    /** How often a rise of the bound found a reader waiting for it. */
    public long wakeUps() {
        return wakeUps;
    }

    /** Raises the bound, and returns whether it rose. The messages that it covers must be in before a reader runs. */
    public boolean raise(long time) {
        if (time <= bound) {
            return false;
        }
        bound = time;
        for (int i = 0; i < readers.size(); i++) {
            wakeUps += readers.get(i).inputs.poke(this) ? 1 : 0;
        }
        return true;
    }

    @Override
    public boolean isSampled() {
        return sampled;
    }
}
