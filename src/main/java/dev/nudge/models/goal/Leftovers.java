package dev.nudge.models.goal;

import dev.nudge.DeadlockException;
import dev.nudge.Model;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says what a schedule left undone: messages never received, receives never matched, and cycles of dependencies. */
final class Leftovers {
    static final int MOST_NAMED = 12;

    private Leftovers() {}

    /** Throws if any operation never completed, and warns of messages that nobody took. */
    static void check(String file, Cluster cluster, Model model) {
        Map<Integer, List<Integer>> sends = unmatchedSends(cluster);
        String stuck = list(cluster.ranks()
                .filter(rank -> !rank.isFinished())
                .flatMap(rank -> new StuckRank(rank, sends.getOrDefault(rank.id, List.of())).causes()));
        String unreceived = list(cluster.ranks()
                .filter(rank -> !rank.messages.isEmpty())
                .flatMap(rank -> rank.messages
                        .values()
                        .mapToObj(message -> (Supplier<String>) () -> "rank " + rank.id + " never receives "
                                + cluster.program((int) (message >> 32)).describe((int) message) + " from rank "
                                + (message >> 32))));
        if (!stuck.isEmpty()) {
            throw new DeadlockException(file + " cannot finish:" + stuck + unreceived);
        }
        if (!unreceived.isEmpty()) {
            model.warn(file + " has messages that are never received:" + unreceived);
        }
    }

    /** By sender, the rendezvous that wait for a match. */
    private static Map<Integer, List<Integer>> unmatchedSends(Cluster cluster) {
        Map<Integer, List<Integer>> sends = new HashMap<>();
        cluster.ranks().flatMapToLong(rank -> rank.messages.values()).forEach(message -> {
            int sender = (int) (message >> 32);
            if (cluster.isRendezvous(sender, (int) message)) {
                sends.computeIfAbsent(sender, _ -> new ArrayList<>()).add((int) message);
            }
        });
        return sends;
    }

    private static String list(Stream<Supplier<String>> lines) {
        List<Supplier<String>> some = lines.limit(MOST_NAMED + 1).toList();
        return some.stream().limit(MOST_NAMED).map(line -> "\n  " + line.get()).collect(Collectors.joining())
                + (some.size() > MOST_NAMED ? "\n  and more" : "");
    }
}
