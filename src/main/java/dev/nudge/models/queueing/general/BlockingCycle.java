package dev.nudge.models.queueing.general;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Finds full stations that block each other for ever. */
final class BlockingCycle {
    private BlockingCycle() {}

    /** The names round a cycle, if neither a station nor any that it waits for, however indirectly, can free a place. */
    static Optional<List<String>> from(Station start) {
        if (!start.isStuck()) {
            return Optional.empty();
        }
        Set<Station> reached = new HashSet<>(List.of(start));
        Deque<Station> pending = new ArrayDeque<>(reached);
        while (!pending.isEmpty()) {
            for (Station next : pending.remove().blockedBy()) {
                if (!next.isStuck()) {
                    return Optional.empty();
                }
                if (reached.add(next)) {
                    pending.add(next);
                }
            }
        }
        if (reached.stream().anyMatch(Station::mayLoseACustomer)) {
            return Optional.empty();
        }
        // Each of them waits for another, so any path among them comes round.
        List<Station> path = new ArrayList<>();
        Station station = start;
        while (reached.remove(station)) {
            path.add(station);
            station = station.blockedBy().iterator().next();
        }
        return Optional.of(path.subList(path.indexOf(station), path.size()).stream()
                .map(each -> each.spec().name())
                .toList());
    }
}
