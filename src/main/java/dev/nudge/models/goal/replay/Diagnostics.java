package dev.nudge.models.goal.replay;

import dev.nudge.DeadlockException;
import dev.nudge.Model;
import dev.nudge.models.goal.schedule.Schedule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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

    /** Throws if any operation never completed, and warns of messages that no receive took. */
    static void checkFinished(Replay replay, Model model) {
        String file = replay.schedule.name();
        Map<Integer, List<Integer>> sends = unmatchedRendezvous(replay);
        String blocked = list(replay.ranks()
                .filter(rank -> !rank.isFinished())
                .flatMap(rank -> new BlockedRank(rank, sends.getOrDefault(rank.id, List.of()))
                        .causes(replay.machine.eagerLimit())));
        String unreceived = list(replay.ranks()
                .filter(rank -> !rank.messages.isEmpty())
                .flatMap(rank -> rank.messages.entries().mapToObj(message -> neverReceived(replay, rank, message))));
        if (!blocked.isEmpty()) {
            String repeated = repeatedLabels(replay.schedule);
            throw new DeadlockException(file + " cannot finish:" + blocked + unreceived
                    + (sends.isEmpty() ? "" : rendezvousAdvice(replay.schedule))
                    + (repeated.isEmpty() ? "" : "\n" + repeated));
        }
        if (!unreceived.isEmpty()) {
            model.warn(file + " has messages that are never received:" + unreceived);
        }
    }

    private static String neverReceived(Replay replay, Rank rank, long message) {
        int sender = MatchQueue.sourceOf(message);
        return "rank " + rank.id + " never receives " + replay.program(sender).describe(MatchQueue.operationOf(message))
                + " from rank " + sender;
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
    private static Map<Integer, List<Integer>> unmatchedRendezvous(Replay replay) {
        Map<Integer, List<Integer>> sends = new HashMap<>();
        replay.ranks().flatMapToLong(rank -> rank.messages.entries()).forEach(message -> {
            int sender = MatchQueue.sourceOf(message);
            int op = MatchQueue.operationOf(message);
            if (replay.isRendezvous(sender, op)) {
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
