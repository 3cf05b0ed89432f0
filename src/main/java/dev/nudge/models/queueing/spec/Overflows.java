package dev.nudge.models.queueing.spec;

import dev.nudge.models.queueing.document.Node;
import java.util.List;

/** Checks the routes that customers take from full stations. */
final class Overflows {
    private Overflows() {}

    /** If all the stations round such a cycle were full, a customer would go round it for ever, and time would stand still. */
    static void requireNoInstantCycle(List<StationSpec> stations, List<Node.Entry> entries) {
        // Each station has at most one such route, so a walk that meets an earlier walk has nothing new ahead.
        int[] walkThrough = new int[stations.size()];
        for (int start = 0; start < stations.size(); start++) {
            int at = start;
            while (walkThrough[at] == 0 && overflowsAtOnce(stations.get(at))) {
                walkThrough[at] = start + 1;
                at = stations.get(at).onFailure().orElseThrow();
            }
            if (walkThrough[at] == start + 1) {
                throw entries.get(at)
                        .error("a customer who finds station \""
                                + stations.get(at).name() + "\" full can come back to it"
                                + " by \"onFailure\" with no time passing; give a station on the way a \"delay\"");
            }
        }
    }

    private static boolean overflowsAtOnce(StationSpec station) {
        return station.onFailure().isPresent() && station.capacity() != StationSpec.UNLIMITED && station.delay() == 0;
    }
}
