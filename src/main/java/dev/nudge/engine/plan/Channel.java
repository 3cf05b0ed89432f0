package dev.nudge.engine.plan;

import dev.nudge.Link;
import dev.nudge.engine.spec.Connection;
import dev.nudge.engine.spec.LinkSpec;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one bound covers. For links it is those of one {@link Link.Sync} from one partition to another, or a single link
 * if both partitions are single PEs. For a network it is all the traffic from one worker to another, which keeps the
 * number of channels from growing with the square of the partitions. A network that spans many workers has just one channel
 * on each, with a leaf: its writers send to all workers, and its readers receive from all.
 *
 * @param writers the partitions that send, all on worker {@code from}
 * @param readers the partitions that receive, all on worker {@code to}
 * @param links the links covered; none for a network
 * @param lookahead the least latency when the layout was made, which is above zero
 * @param tightest the connection that has that latency
 * @param leaf where its bound is combined with the other workers', or null if it joins two workers
 */
public record Channel(
        int id,
        int from,
        int to,
        List<Integer> writers,
        List<Integer> readers,
        List<LinkSpec<?>> links,
        Link.Sync sync,
        long lookahead,
        Connection tightest,
        @Nullable Leaf leaf) {

    /** One of the leaves of one of a layout's trees of bounds. Both are numbered from 0, in the order of the channels. */
    public record Leaf(int tree, int index, int leaves) {}

    public boolean isNetwork() {
        return links.isEmpty();
    }
}
