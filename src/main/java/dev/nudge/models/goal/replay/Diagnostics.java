package dev.nudge.models.goal.replay;

import dev.nudge.DeadlockException;
import dev.nudge.Model;
import dev.nudge.models.goal.schedule.Schedule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The warnings and errors of a replay: repeated labels, messages never received, receives never matched, and cycles. */
final class Diagnostics {
    static final int MOST_NAMED = 12;

    private Diagnostics() {}

    static void warnOfRepeatedLabels(Schedule schedule, Model model) {
        String repeated = repeatedLabels(schedule);
        if (!repeated.isEmpty()) {
            model.warn(repeated);
        }
    }

    /** Throws if any operation never completed, and warns of messages that no receive took. A send above {@code eagerLimit} waits for its match. */
    static void checkFinished(Schedule schedule, Supplier<Stream<RankState>> ranks, long eagerLimit, Model model) {
        String file = schedule.name();
        Map<Integer, List<Integer>> sends = unmatchedRendezvous(schedule, ranks.get(), eagerLimit);
        String blocked = list(ranks.get()
                .filter(rank -> !rank.finished())
                .flatMap(rank -> new BlockedRank(rank, sends.getOrDefault(rank.id(), List.of())).causes(eagerLimit)));
        String unreceived = list(ranks.get()
                .filter(rank -> !rank.messages().isEmpty())
                .flatMap(
                        rank -> rank.messages().entries().mapToObj(message -> neverReceived(schedule, rank, message))));
        if (!blocked.isEmpty()) {
            String repeated = repeatedLabels(schedule);
            throw new DeadlockException(file + " cannot finish:" + blocked + unreceived
                    + (sends.isEmpty() ? "" : rendezvousAdvice(schedule))
                    + (repeated.isEmpty() ? "" : "\n" + repeated));
        }
        if (!unreceived.isEmpty()) {
            model.warn(file + " has messages that are never received:" + unreceived);
        }
    }

    private static String neverReceived(Schedule schedule, RankState rank, long message) {
        int sender = MatchQueue.sourceOf(message);
        return "rank " + rank.id() + " never receives "
                + schedule.program(sender).describe(MatchQueue.operationOf(message)) + " from rank " + sender;
    }

    private static String rendezvousAdvice(Schedule schedule) {
        return "\nA rendezvous send completes only once its receive is posted. With --set S=" + schedule.largestSend()
                + " no send would wait for that.";
    }

    private static String repeatedLabels(Schedule schedule) {
        if (!schedule.refersToRepeatedLabels()) {
            return "";
        }
        return schedule.name()
                + " has dependencies on repeated labels, which mean the first operation, as in LogGOPSim:"
                + list(IntStream.range(0, schedule.ranks())
                        .boxed()
                        .flatMap(rank -> schedule.program(rank).describeRepeatedLabels()));
    }

    /** By sender, the rendezvous that wait for a match. */
    private static Map<Integer, List<Integer>> unmatchedRendezvous(
            Schedule schedule, Stream<RankState> ranks, long eagerLimit) {
        Map<Integer, List<Integer>> sends = new HashMap<>();
        ranks.flatMapToLong(rank -> rank.messages().entries()).forEach(message -> {
            int sender = MatchQueue.sourceOf(message);
            int op = MatchQueue.operationOf(message);
            if (schedule.program(sender).graph().size(op) > eagerLimit) {
                sends.computeIfAbsent(sender, _ -> new ArrayList<>()).add(op);
            }
        });
        return sends;
    }

    private static String list(Stream<String> lines) {
        List<String> some = lines.limit(MOST_NAMED + 1).toList();
        return some.stream().limit(MOST_NAMED).map(line -> "\n  " + line).collect(Collectors.joining())
                + (some.size() > MOST_NAMED ? "\n  and more" : "");
    }
}
