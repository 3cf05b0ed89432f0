package dev.nudge.protocol;

import dev.nudge.exchange.Exchange;
import dev.nudge.exchange.PostOffice;
import dev.nudge.kernel.Inlet;
import dev.nudge.kernel.Outlet;
import dev.nudge.kernel.Partition;
import dev.nudge.plan.Channel;
import dev.nudge.plan.Layout;
import dev.nudge.run.Counts;
import java.util.List;
import java.util.function.Predicate;

/** What a protocol works with on one worker: its partitions, the ends of the channels in its care, and the exchange. */
public record Site(
        Layout layout,
        List<Partition> partitions,
        List<Inlet> inlets,
        List<Outlet> outlets,
        Exchange exchange,
        PostOffice post,
        Counts counts,
        PokeCounts pokeCounts) {

    /** The same site, with only some of the channels. */
    Site only(Predicate<Channel> wanted) {
        return new Site(
                layout,
                partitions,
                inlets.stream().filter(inlet -> wanted.test(inlet.channel())).toList(),
                outlets.stream().filter(outlet -> wanted.test(outlet.channel())).toList(),
                exchange,
                post,
                counts,
                pokeCounts);
    }

    boolean hasChannels() {
        return !inlets.isEmpty() || !outlets.isEmpty();
    }
}
