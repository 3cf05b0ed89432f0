package dev.nudge.models.goal;

import dev.nudge.DeadlockException;
import dev.nudge.Model;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Says what a schedule left undone: messages never received, receives never matched, and cycles of dependencies. */
final class Leftovers {
    private static final int MOST_NAMED = 12;

    private Leftovers() {}

    /** Throws if any operation never completed, and warns of messages that nobody took. */
    static void check(String file, Cluster cluster, Model model) {
        List<Rank> stuck = cluster.ranks()
                .filter(rank -> !rank.isFinished() && !onlySendsRemain(rank))
                .toList();
        String unreceived = list(cluster.ranks()
                .filter(rank -> !rank.messages.isEmpty())
                .flatMap(rank -> rank.messages
                        .values()
                        .mapToObj(message -> (Supplier<String>) () -> "rank " + rank.id + " never receives "
                                + cluster.program((int) (message >> 32)).describe((int) message) + " from rank "
                                + (message >> 32))));
        if (!stuck.isEmpty()) {
            throw new DeadlockException(
                    file + " cannot finish:" + list(stuck.stream().flatMap(Leftovers::causes)) + unreceived);
        }
        if (!unreceived.isEmpty()) {
            model.warn(file + " has messages that are never received:" + unreceived);
        }
    }

    /** A rendezvous that is never matched and that nothing waits for is only a message never received. */
    private static boolean onlySendsRemain(Rank rank) {
        return rank.receives.isEmpty() && Arrays.stream(rank.waits).allMatch(waits -> waits <= 0);
    }

    private static Stream<Supplier<String>> causes(Rank rank) {
        Program program = rank.program;
        int[] open = IntStream.range(0, program.size())
                .filter(op -> rank.waits[op] == 0)
                .toArray();
        if (open.length == 0) {
            return Stream.of(() -> "rank " + rank.id + " has a dependency cycle: " + cycle(rank));
        }
        return Arrays.stream(open)
                .mapToObj(op -> () -> "rank " + rank.id + " waits for a match to " + program.describe(op));
    }

    /** With nothing under way, each waiting operation waits for another, so following them comes round. */
    private static String cycle(Rank rank) {
        Program program = rank.program;
        int[] awaited = new int[program.size()];
        int op = 0;
        for (int required = 0; required < awaited.length; required++) {
            if (rank.waits[required] > 0) {
                op = required;
                for (int edge = program.firstEdge(required); edge < program.firstEdge(required + 1); edge++) {
                    awaited[program.dependent(edge)] = required;
                }
            }
        }
        for (int step = 0; step < awaited.length; step++) {
            op = awaited[op];
        }
        StringBuilder text = new StringBuilder(program.describe(op));
        int next = op;
        for (int named = 1; named == 1 || next != op; named++) {
            next = awaited[next];
            if (named > MOST_NAMED) {
                return text.append(" and so on").toString();
            }
            text.append(" requires ").append(program.describe(next));
        }
        return text.toString();
    }

    private static String list(Stream<Supplier<String>> lines) {
        List<Supplier<String>> some = lines.limit(MOST_NAMED + 1).toList();
        return some.stream().limit(MOST_NAMED).map(line -> "\n  " + line.get()).collect(Collectors.joining())
                + (some.size() > MOST_NAMED ? "\n  and more" : "");
    }
}
