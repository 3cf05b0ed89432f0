package dev.nudge.models.goal.replay;

import dev.nudge.models.goal.schedule.OperationGraph;
import dev.nudge.models.goal.schedule.Program;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Queue;
import java.util.stream.Stream;

/** Why a rank did not finish. A run keeps no record of each operation, so this works out which were reached. */
final class BlockedRank {
    private final RankState rank;
    private final Program program;
    private final OperationGraph graph;

    /** The operations that started and wait for a match. */
    private final BitSet open = new BitSet();

    /** By operation: how many others it still waits for. */
    private final int[] waits;

    BlockedRank(RankState rank, List<Integer> unmatchedSends) {
        this.rank = rank;
        this.program = rank.program();
        this.graph = program.graph();
        this.waits = new int[graph.length()];
        unmatchedSends.forEach(open::set);
        rank.receives().entries().forEach(entry -> open.set(MatchQueue.operationOf(entry)));
        graph.operations().forEach(op -> {
            for (int edge = op + OperationGraph.EDGES; edge < graph.next(op); edge++) {
                waits[graph.dependent(edge)]++;
            }
        });
        Queue<Integer> started = new ArrayDeque<>();
        Arrays.stream(graph.roots()).forEach(started::add);
        while (!started.isEmpty()) {
            int op = started.remove();
            for (int edge = op + OperationGraph.EDGES; edge < graph.next(op); edge++) {
                if ((graph.waitsOnlyForStart(edge) || !open.get(op)) && --waits[graph.dependent(edge)] == 0) {
                    started.add(graph.dependent(edge));
                }
            }
        }
    }

    /** A line for each cause. A rendezvous that nothing waits for is none: it is only a message never received. */
    Stream<String> causes(long eagerLimit) {
        if (rank.receives().isEmpty() && Arrays.stream(waits).allMatch(count -> count == 0)) {
            return Stream.empty();
        }
        if (open.isEmpty()) {
            return Stream.of("rank " + rank.id() + " has a dependency cycle: " + cycle());
        }
        return open.stream()
                .mapToObj(op -> "rank " + rank.id() + " waits for a match to " + program.describe(op)
                        + (graph.kind(op) == OperationGraph.SEND
                                ? ", a rendezvous since it is larger than S=" + eagerLimit
                                : ""));
    }

    /** With nothing under way, each waiting operation waits for another, so following them ends in a cycle. */
    private String cycle() {
        int[] awaited = new int[graph.length()];
        int op = 0;
        for (int required = 0; required < awaited.length; required = graph.next(required)) {
            if (waits[required] > 0) {
                op = required;
                for (int edge = required + OperationGraph.EDGES; edge < graph.next(required); edge++) {
                    awaited[graph.dependent(edge)] = required;
                }
            }
        }
        for (int step = 0; step < graph.operationCount(); step++) {
            op = awaited[op];
        }
        StringBuilder text = new StringBuilder(program.describe(op));
        int next = op;
        for (int named = 1; named == 1 || next != op; named++) {
            next = awaited[next];
            if (named > Diagnostics.MOST_NAMED) {
                return text.append(" and so on").toString();
            }
            text.append(" requires ").append(program.describe(next));
        }
        return text.toString();
    }
}
