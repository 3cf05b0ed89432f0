package dev.nudge.tools.explore;

import dev.nudge.tools.explore.run.RunResult;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What some runs came to, added up. */
public final class Tally {
    long runs;
    long messages;
    double seconds;

    /** The sum of the runs' fingerprints, which is the same in any order. */
    long digest;

    /** For each {@code sometimes} condition, the runs in which it held. */
    final Map<String, Long> reached = new LinkedHashMap<>();

    /** For each history, the runs in which it was undecided, if there are any. */
    final Map<String, Long> undecided = new TreeMap<>();

    /** The index of the first run with a violation. */
    long firstViolation = Long.MAX_VALUE;

    /** That run, unless another process did it. */
    @Nullable
    RunResult finding;

    Tally() {}

    boolean hasViolation() {
        return firstViolation != Long.MAX_VALUE;
    }

    void add(long index, RunResult run) {
        runs++;
        digest += run.fingerprint();
        messages += run.messages();
        run.reached().forEach((name, held) -> reached.merge(name, held ? 1L : 0L, Long::sum));
        run.undecided().forEach(name -> undecided.merge(name, 1L, Long::sum));
        if (run.violation() != null && index < firstViolation) {
            firstViolation = index;
            finding = run;
        }
    }
}
