package dev.nudge.engine.plan;

import dev.nudge.Link;
import dev.nudge.engine.spec.Connection;
import dev.nudge.engine.spec.LinkSpec;
import java.util.List;

/**
 * What one bound covers. For links it is those of one {@link Link.Sync} from one partition to another, or a single link
 * if both partitions are single PEs. For a network it is all the traffic from one worker to another, which keeps the
 * number of channels from growing with the square of the partitions.
 *
 * @param writers the partitions that send, all on worker {@code from}
 * @param readers the partitions that receive, all on worker {@code to}
 * @param links the links covered; none for a network
 * @param lookahead the least latency when the layout was made, which is above zero
 * @param tightest the connection that has that latency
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
        Connection tightest) {

    public boolean isNetwork() {
        return links.isEmpty();
    }
}
