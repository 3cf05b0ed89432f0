package dev.nudge.models.goal;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Queue;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Why a rank did not finish. A run keeps no record of each operation, so this works out which were reached. */
final class Impasse {
    private final Rank rank;
    private final Program program;

    /** The operations that started and wait for a match. */
    private final BitSet open = new BitSet();

    /** By operation: how many others it still waits for. */
    private final int[] waits;

    Impasse(Rank rank, List<Integer> unmatchedSends) {
        this.rank = rank;
        this.program = rank.program;
        this.waits = new int[program.length()];
        unmatchedSends.forEach(open::set);
        rank.receives.values().forEach(op -> open.set((int) op));
        program.operations().forEach(op -> {
            for (int edge = op + Program.EDGES; edge < program.next(op); edge++) {
                waits[program.dependent(edge)]++;
            }
        });
        Queue<Integer> started = new ArrayDeque<>();
        Arrays.stream(program.outline.roots()).forEach(started::add);
        while (!started.isEmpty()) {
            int op = started.remove();
            for (int edge = op + Program.EDGES; edge < program.next(op); edge++) {
                if ((program.waitsOnlyForStart(edge) || !open.get(op)) && --waits[program.dependent(edge)] == 0) {
                    started.add(program.dependent(edge));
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
        int[] awaited = new int[program.length()];
        int op = 0;
        for (int required = 0; required < awaited.length; required = program.next(required)) {
            if (waits[required] > 0) {
                op = required;
                for (int edge = required + Program.EDGES; edge < program.next(required); edge++) {
                    awaited[program.dependent(edge)] = required;
                }
            }
        }
        for (int step = 0; step < program.size(); step++) {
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
