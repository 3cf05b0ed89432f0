package dev.nudge.engine.protocol;

import dev.nudge.engine.exchange.Exchange;
import dev.nudge.engine.exchange.ring.RingEndpoints;
import dev.nudge.engine.kernel.InputChannel;
import dev.nudge.engine.kernel.OutputChannel;
import dev.nudge.engine.kernel.Partition;
import dev.nudge.engine.plan.Channel;
import dev.nudge.engine.plan.Layout;
import dev.nudge.engine.run.result.Counts;
import java.util.List;
import java.util.function.Predicate;

/**
 * What a protocol works with on one worker: its partitions, the ends of its channels, and the exchange.
 *
 * @param oversubscribed whether there are more workers than cores
 */
public record ProtocolContext(
        Layout layout,
        List<Partition> partitions,
        List<InputChannel> inputs,
        List<OutputChannel> outputs,
        Exchange exchange,
        RingEndpoints endpoints,
        Counts counts,
        PokeCounts pokeCounts,
        boolean oversubscribed) {

    /** The same context, with only some of the channels. */
    ProtocolContext only(Predicate<Channel> wanted) {
        return new ProtocolContext(
                layout,
                partitions,
                inputs.stream().filter(input -> wanted.test(input.channel())).toList(),
                outputs.stream().filter(output -> wanted.test(output.channel())).toList(),
                exchange,
                endpoints,
                counts,
                pokeCounts,
                oversubscribed);
    }

    boolean hasChannels() {
        return !inputs.isEmpty() || !outputs.isEmpty();
    }
}
