package dev.nudge.engine.protocol;

import dev.nudge.engine.exchange.ChannelReports;
import dev.nudge.engine.exchange.Tally;
import dev.nudge.engine.kernel.OutputChannel;
import dev.nudge.engine.plan.Channel;
import dev.nudge.engine.spec.Time;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * The synchronous algorithm with a bound for each partition: LBTS(i) = min over j of (next event of j + D[j][i]), where
 * D holds the least path latencies and D[i][i] is the shortest cycle through i.
 *
 * <p>That minimum is a shortest path from all the next events at once. So each step runs Dijkstra's algorithm over the
 * latencies then in force, and D is never stored: it cannot be out of date, and takes no memory in the square of the
 * partitions.
 */
final class DistanceWindows implements Synchroniser {
    private record Reach(long time, Channel channel) {}

    private final ProtocolContext context;
    private final ChannelReports channelReports;
    private final List<List<Channel>> channelsFrom = new ArrayList<>();
    private final PriorityQueue<Reach> frontier = new PriorityQueue<>(Comparator.comparingLong(Reach::time));
    private final long[] earliestOn;
    private final long[] lbts;

    DistanceWindows(ProtocolContext context) {
        this.context = context;
        this.channelReports = context.exchange().channelReports();
        this.earliestOn = new long[context.layout().channels().size()];
        this.lbts = new long[context.layout().partitions()];
        for (int partition = 0; partition < lbts.length; partition++) {
            channelsFrom.add(new ArrayList<>());
        }
        for (Channel channel : context.layout().channels()) {
            channel.writers().forEach(writer -> channelsFrom.get(writer).add(channel));
        }
    }

    @Override
    public boolean movesInSteps() {
        return true;
    }

    @Override
    public void report(long flush) {
        for (OutputChannel output : context.outputs()) {
            channelReports.post(flush, output.channel().id(), output.boundOfPendingEvents(), output.lookahead());
        }
    }

    @Override
    public void flushed(long flush, Tally total) {
        Arrays.fill(lbts, Time.NEVER);
        Arrays.fill(earliestOn, Time.NEVER);
        context.layout().channels().forEach(channel -> reach(channel, channelReports.bound(flush, channel.id())));
        for (Reach nearest = frontier.poll(); nearest != null; nearest = frontier.poll()) {
            for (int reader : nearest.channel().readers()) {
                if (nearest.time() < lbts[reader]) {
                    lbts[reader] = nearest.time();
                    for (Channel onward : channelsFrom.get(reader)) {
                        reach(onward, Time.plus(nearest.time(), channelReports.lookahead(flush, onward.id())));
                    }
                }
            }
        }
        context.partitions().forEach(partition -> partition.raiseFloor(lbts[partition.id()]));
    }

    private void reach(Channel channel, long time) {
        if (time < earliestOn[channel.id()]) {
            earliestOn[channel.id()] = time;
            frontier.add(new Reach(time, channel));
        }
    }
}
