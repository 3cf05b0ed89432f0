package dev.nudge.tools.explore.history;

import dev.nudge.explore.History;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Searches depth first for an order of the operations that keeps to real time and to the specification, and never visits a
 * configuration twice (the method of Wing and Gong, with Lowe's cache).
 *
 * <p>Operations of unknown outcome stay open for ever, and would each double the work. Three rules prevent most of that.
 * They are tried last. Of equal ones, only the earliest unused is tried. And a configuration is skipped if another differs
 * only in having used fewer of them, since that one can do all that this one can.
 */
public final class Linearizability<S, O, R> {
    /** The answer. */
    public sealed interface Verdict {
        record Linearizable() implements Verdict {}

        /** No order explains the history up to the return of the operation that was called at {@code called}. */
        record Violated(long called) implements Verdict {}

        /** The budget ran out. */
        record Undecided() implements Verdict {}
    }

    /** The completed operations before {@code next} have taken effect, and so has {@code next + i} for each i in {@code ahead}. */
    private record Position<S>(int next, BitSet ahead, S state) {}

    private record Configuration<S>(Position<S> position, BitSet usedUnknown) {}

    private final History.Specification<S, O, R> specification;

    /** In order of return. */
    private final List<Invocation<O, R>> completed;

    /** In order of call. */
    private final List<Invocation<O, R>> unknown;

    /** For each unknown operation, the latest earlier one that equals it, or -1. */
    private final int[] earlierEqual;

    /** For each completed operation, those that are open just before it returns, itself last. */
    private final int[][] open;

    private final Map<Position<S>, List<BitSet>> visited = new HashMap<>();
    private final Deque<Configuration<S>> stack = new ArrayDeque<>();
    private long steps;

    private Linearizability(List<Invocation<O, R>> history, History.Specification<S, O, R> specification) {
        this.specification = specification;
        completed = history.stream()
                .filter(each -> each.result() != null)
                .sorted(Comparator.comparingLong(Invocation::returned))
                .toList();
        unknown = history.stream()
                .filter(each -> each.result() == null)
                .sorted(Comparator.comparingLong(Invocation::called))
                .toList();
        earlierEqual = new int[unknown.size()];
        Map<O, Integer> latest = new HashMap<>();
        for (int i = 0; i < earlierEqual.length; i++) {
            earlierEqual[i] =
                    Objects.requireNonNullElse(latest.put(unknown.get(i).operation(), i), -1);
        }
        open = new int[completed.size()][];
        int[] later = {};
        for (int i = open.length - 1; i >= 0; i--) {
            int[] now = new int[later.length + 1];
            int count = 0;
            for (int other : later) {
                if (completed.get(other).called() < completed.get(i).returned()) {
                    now[count++] = other;
                }
            }
            now[count++] = i;
            later = Arrays.copyOf(now, count);
            open[i] = later;
        }
    }

    /** {@code budget} is about the most times that the specification is applied. */
    public static <S, O, R> Verdict check(
            List<Invocation<O, R>> history, S initial, History.Specification<S, O, R> specification, long budget) {
        return new Linearizability<>(history, specification).search(initial, budget);
    }

    private Verdict search(S initial, long budget) {
        push(new Position<>(0, new BitSet(), initial), new BitSet());
        int furthest = 0;
        while (!stack.isEmpty()) {
            Configuration<S> top = stack.pop();
            furthest = Math.max(furthest, top.position.next);
            if (furthest == completed.size()) {
                return new Verdict.Linearizable();
            }
            if (steps >= budget) {
                return new Verdict.Undecided();
            }
            tryUnknown(top.position, top.usedUnknown);
            tryCompleted(top.position, top.usedUnknown);
        }
        return new Verdict.Violated(completed.get(furthest).called());
    }

    private void tryUnknown(Position<S> from, BitSet used) {
        long deadline = completed.get(from.next).returned();
        for (int i = used.nextClearBit(0);
                i < unknown.size() && unknown.get(i).called() < deadline;
                i = used.nextClearBit(i + 1)) {
            if (earlierEqual[i] < 0 || used.get(earlierEqual[i])) {
                S state = apply(from.state, unknown.get(i)).state();
                if (!Objects.equals(state, from.state)) {
                    push(new Position<>(from.next, from.ahead, state), with(used, i));
                }
            }
        }
    }

    private void tryCompleted(Position<S> from, BitSet used) {
        for (int i : open[from.next]) {
            if (!from.ahead.get(i - from.next)) {
                History.Step<S, R> step = apply(from.state, completed.get(i));
                if (Objects.equals(step.result(), completed.get(i).result())) {
                    BitSet done = with(from.ahead, i - from.next);
                    int passed = done.nextClearBit(0);
                    push(new Position<>(from.next + passed, done.get(passed, done.length()), step.state()), used);
                }
            }
        }
    }

    private History.Step<S, R> apply(S state, Invocation<O, R> invocation) {
        steps++;
        return specification.apply(state, invocation.operation());
    }

    private void push(Position<S> position, BitSet used) {
        List<BitSet> earlier = visited.computeIfAbsent(position, _ -> new ArrayList<>(1));
        // Comparing is work too, and on a hard history it is most of the work.
        steps += earlier.size() / 16;
        for (BitSet other : earlier) {
            if (isSubset(other, used)) {
                return;
            }
        }
        earlier.add(used);
        stack.push(new Configuration<>(position, used));
    }

    private static boolean isSubset(BitSet part, BitSet whole) {
        for (int i = part.nextSetBit(0); i >= 0; i = part.nextSetBit(i + 1)) {
            if (!whole.get(i)) {
                return false;
            }
        }
        return true;
    }

    private static BitSet with(BitSet set, int member) {
        BitSet more = (BitSet) set.clone();
        more.set(member);
        return more;
    }
}
