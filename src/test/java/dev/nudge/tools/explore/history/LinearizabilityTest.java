package dev.nudge.tools.explore.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.explore.History;
import dev.nudge.tools.explore.history.Linearizability.Verdict;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LinearizabilityTest {
    /** A read if {@code next} is negative, a write if {@code expected} is, and otherwise a compare-and-set. */
    private record Access(int expected, int next) {}

    private static History.Step<Integer, Integer> register(Integer value, Access access) {
        if (access.next < 0) {
            return new History.Step<>(value, value);
        }
        boolean swaps = access.expected < 0 || access.expected == value;
        return new History.Step<>(swaps ? access.next : value, swaps ? 1 : 0);
    }

    private static Verdict check(List<Invocation<Access, Integer>> history, long budget) {
        return Linearizability.check(history, 0, LinearizabilityTest::register, budget);
    }

    /** Tries every order, and for each unknown outcome also leaves the operation out. */
    private static boolean bruteForce(List<Invocation<Access, Integer>> rest, int value) {
        if (rest.stream().allMatch(each -> each.result() == null)) {
            return true;
        }
        for (Invocation<Access, Integer> first : rest) {
            History.Step<Integer, Integer> step = register(value, first.operation());
            List<Invocation<Access, Integer>> others = new ArrayList<>(rest);
            others.remove(first);
            if (others.stream().noneMatch(other -> other.result() != null && other.returned() < first.called())
                    && (first.result() == null || first.result().equals(step.result()))
                    && bruteForce(others, step.state())) {
                return true;
            }
        }
        return false;
    }

    private static List<Invocation<Access, Integer>> randomHistory(Random random) {
        int size = random.nextInt(8);
        List<Integer> moments =
                new ArrayList<>(IntStream.range(0, 2 * size).boxed().toList());
        for (int swaps = random.nextInt(4 * size + 1); swaps > 0; swaps--) {
            int at = random.nextInt(moments.size());
            Collections.swap(moments, at, Math.min(at + random.nextInt(4), moments.size() - 1));
        }
        List<Invocation<Access, Integer>> history = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            Access access = new Access(
                    random.nextBoolean() ? -1 : random.nextInt(3), random.nextBoolean() ? -1 : random.nextInt(3));
            int result = access.next < 0 ? random.nextInt(3) : access.expected < 0 ? 1 : random.nextInt(2);
            int one = moments.get(2 * i);
            int other = moments.get(2 * i + 1);
            history.add(new Invocation<>(
                    access, Math.min(one, other), Math.max(one, other), random.nextInt(3) == 0 ? null : result));
        }
        return history;
    }

    @Test
    void itAgreesWithBruteForce() {
        Random random = new Random(1);
        int linearizable = 0;
        for (int i = 0; i < 20_000; i++) {
            List<Invocation<Access, Integer>> history = randomHistory(random);
            boolean expected = bruteForce(history, 0);
            linearizable += expected ? 1 : 0;
            assertThat(check(history, Long.MAX_VALUE))
                    .as(history::toString)
                    .isInstanceOf(expected ? Verdict.Linearizable.class : Verdict.Violated.class);
        }
        assertThat(linearizable).isBetween(5_000, 15_000);
    }

    @Test
    void itBlamesTheStaleReadAmongManyUnknownWritesUnlessItsBudgetIsTooSmall() {
        List<Invocation<Access, Integer>> history = new ArrayList<>();
        for (int i = 1; i <= 100; i++) {
            history.add(new Invocation<>(new Access(-1, 1000 + i), 5L * i, 0, null));
            history.add(new Invocation<>(new Access(-1, i), 5 * i + 1, 5 * i + 2, 1));
            history.add(new Invocation<>(new Access(-1, -1), 5 * i + 3, 5 * i + 4, i == 90 ? 89 : i));
        }
        assertThat(check(history, 1_000_000)).isEqualTo(new Verdict.Violated(453));
        assertThat(check(history, 1000)).isEqualTo(new Verdict.Undecided());
    }
}
