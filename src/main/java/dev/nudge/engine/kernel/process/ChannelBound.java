package dev.nudge.engine.kernel.process;

/** What a process needs to know of a channel from another partition. */
public interface ChannelBound {
    /** Every message on the channel that arrives before this has been delivered. */
    long bound();

    boolean isSampled();
}
