package dev.nudge.tools.explore;

import dev.nudge.tools.explore.fault.Hash;
import dev.nudge.tools.explore.fault.Injection;
import dev.nudge.tools.explore.fault.RunPlan;
import dev.nudge.tools.explore.fault.Script;
import dev.nudge.tools.explore.run.RunResult;
import dev.nudge.tools.explore.run.Violation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/**
 * Looks for a run that violates the same check with fewer faults, and then with fewer operations. It leaves out halves,
 * then quarters and so on, until no single one can go.
 *
 * <p>Leaving out an early fault can change all that follows, so many may remain though few are needed. Then it searches anew,
 * among runs that are allowed fewer faults. Its effort is counted in runs and messages, so the result is always the same.
 */
final class Shrinker {
    private static final int FEW_FAULTS = 6;
    private static final long MOST_EFFORT = 20_000_000;

    /** What a run costs beside its messages, in messages. */
    private static final long EFFORT_OF_A_RUN = 200;

    private final Violation violation;
    private final RunPlan.Drawn origin;

    /** Read by the watching thread if a run hangs. */
    private volatile RunResult best;

    private long effort;

    private Shrinker(RunPlan.Drawn origin, RunResult found) {
        this.origin = origin;
        this.violation = Objects.requireNonNull(found.violation());
        this.best = found;
    }

    /** A run that hangs or never ends is not shrunk: each attempt would take seconds, and may leave a thread behind. */
    static RunResult shrink(Subject subject, RunPlan.Drawn origin, RunResult found) {
        Shrinker shrinker = new Shrinker(origin, found);
        Violation.Kind kind = shrinker.violation.kind();
        return kind == Violation.Kind.HANG || kind == Violation.Kind.LIVELOCK
                ? found
                : Runner.alone(subject, shrinker::shrink, hung -> shrinker.best);
    }

    private RunResult shrink(Runner runner) {
        prune(runner);
        for (long attempt = 0; best.script().faults().size() > FEW_FAULTS && effort < MOST_EFFORT; attempt++) {
            long seed = Hash.of(origin.seed(), attempt);
            long mix = attempt % 2 == 0 ? origin.mix() : seed;
            if (improves(
                    runner, new RunPlan.Drawn(seed, mix, best.script().faults().size() - 1))) {
                prune(runner);
            }
        }
        return best;
    }

    @SuppressWarnings("ReferenceEquality")
    private void prune(Runner runner) {
        for (RunResult before = null; before != best; ) {
            before = best;
            leaveOut(runner, Script::faults, faults -> best.script().withFaults(faults));
            leaveOut(runner, Script::operations, operations -> best.script().withOperations(operations));
            spareNodes(runner);
        }
    }

    /** Goes from the end, since what is late changes least. */
    private <T> void leaveOut(Runner runner, Function<Script, List<T>> items, Function<List<T>, Script> with) {
        for (int chunk = items.apply(best.script()).size(); chunk > 0; chunk = chunk == 1 ? 0 : (chunk + 1) / 2) {
            for (int end = items.apply(best.script()).size(); end > 0; end -= chunk) {
                List<T> rest = new ArrayList<>(items.apply(best.script()));
                end = Math.min(end, rest.size());
                rest.subList(Math.max(0, end - chunk), end).clear();
                improves(runner, with.apply(rest));
            }
        }
    }

    /** Takes single nodes out of the faults that affect several. */
    private void spareNodes(Runner runner) {
        for (int i = 0; i < best.script().faults().size(); i++) {
            for (int node = 0;
                    node < best.nodes().size() && i < best.script().faults().size();
                    node++) {
                List<Injection> faults = new ArrayList<>(best.script().faults());
                Injection wide = faults.get(i);
                Injection narrow = wide.withNodes(without(wide.nodes(), node), without(wide.peers(), node));
                if (!narrow.equals(wide)) {
                    faults.set(i, narrow);
                    improves(runner, best.script().withFaults(faults));
                }
            }
        }
    }

    private static List<Integer> without(List<Integer> nodes, int node) {
        return nodes.size() == 1
                ? nodes
                : nodes.stream().filter(other -> other != node).toList();
    }

    private void improves(Runner runner, Script script) {
        if (effort < 2 * MOST_EFFORT) {
            improves(runner, new RunPlan.Scripted(script));
        }
    }

    private boolean improves(Runner runner, RunPlan plan) {
        RunResult run = runner.run(plan);
        effort += run.messages() + EFFORT_OF_A_RUN;
        boolean better = violation.isLike(run.violation()) && Arrays.compare(sizeOf(run), sizeOf(best)) < 0;
        if (better) {
            best = run;
        }
        return better;
    }

    private static int[] sizeOf(RunResult run) {
        List<Injection> faults = run.script().faults();
        int affected = faults.stream()
                .mapToInt(fault -> fault.nodes().size() + fault.peers().size())
                .sum();
        return new int[] {faults.size(), run.script().operations().size(), affected};
    }
}
