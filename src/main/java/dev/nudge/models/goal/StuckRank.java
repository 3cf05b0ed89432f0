package dev.nudge.models.goal;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Queue;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Why a rank did not finish. A run keeps no record of each operation, so this works out which were reached. */
final class StuckRank {
    private final Rank rank;
    private final Program program;
    private final Script script;

    /** The operations that started and wait for a match. */
    private final BitSet open = new BitSet();

    /** By operation: how many others it still waits for. */
    private final int[] waits;

    StuckRank(Rank rank, List<Integer> unmatchedSends) {
        this.rank = rank;
        this.program = rank.program;
        this.script = program.script();
        this.waits = new int[script.length()];
        unmatchedSends.forEach(open::set);
        rank.receives.values().forEach(op -> open.set((int) op));
        script.operations().forEach(op -> {
            for (int edge = op + Script.EDGES; edge < script.next(op); edge++) {
                waits[script.dependent(edge)]++;
            }
        });
        Queue<Integer> started = new ArrayDeque<>();
        Arrays.stream(script.outline.roots()).forEach(started::add);
        while (!started.isEmpty()) {
            int op = started.remove();
            for (int edge = op + Script.EDGES; edge < script.next(op); edge++) {
                if ((script.waitsOnlyForStart(edge) || !open.get(op)) && --waits[script.dependent(edge)] == 0) {
                    started.add(script.dependent(edge));
                }
            }
        }
    }

    /** A line for each cause. A rendezvous that nothing waits for is none: it is only a message never received. */
    Stream<Supplier<String>> causes() {
        if (rank.receives.isEmpty() && Arrays.stream(waits).allMatch(count -> count == 0)) {
            return Stream.empty();
        }
        if (open.isEmpty()) {
            return Stream.of(() -> "rank " + rank.id + " has a dependency cycle: " + cycle());
        }
        return open.stream().mapToObj(op -> () -> "rank " + rank.id + " waits for a match to " + program.describe(op));
    }

    /** With nothing under way, each waiting operation waits for another, so following them comes round. */
    private String cycle() {
        int[] awaited = new int[script.length()];
        int op = 0;
        for (int required = 0; required < awaited.length; required = script.next(required)) {
            if (waits[required] > 0) {
                op = required;
                for (int edge = required + Script.EDGES; edge < script.next(required); edge++) {
                    awaited[script.dependent(edge)] = required;
                }
            }
        }
        for (int step = 0; step < script.operationCount(); step++) {
            op = awaited[op];
        }
        StringBuilder text = new StringBuilder(program.describe(op));
        int next = op;
        for (int named = 1; named == 1 || next != op; named++) {
            next = awaited[next];
            if (named > Leftovers.MOST_NAMED) {
                return text.append(" and so on").toString();
            }
            text.append(" requires ").append(program.describe(next));
        }
        return text.toString();
    }
}
