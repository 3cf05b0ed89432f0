package dev.nudge.tools.explore;

import dev.nudge.ModelException;
import dev.nudge.tools.explore.fault.RunPlan;
import dev.nudge.tools.explore.run.RunResult;
import dev.nudge.tools.explore.run.Violation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Turns what a search found, or a saved counterexample, into a {@link Conclusion}. */
public final class Explorer {
    private static final String NOT_DETERMINISTIC =
            "The run did not repeat exactly, so the model is not deterministic. Look"
                    + " for state in fields, real clocks, threads or random numbers, and hash sets of objects with no hashCode.";

    private Explorer() {}

    /** Shrinks the search's violation, if it has one, and repeats the result to get its story. */
    public static Conclusion conclude(Subject subject, long seed, Tally tally) {
        if (!tally.hasViolation()) {
            return new Conclusion(tally, null, false);
        }
        RunPlan.Drawn plan = RunPlan.ofSearch(seed, tally.firstViolation);
        RunResult found = tally.finding != null ? tally.finding : Runner.once(subject, plan, false);
        Violation violation = found.violation();
        if (violation == null) {
            throw new ModelException(
                    "run " + (tally.firstViolation + 1) + " had a violation on the cluster, and has none here. "
                            + NOT_DETERMINISTIC,
                    null,
                    0,
                    null);
        }
        RunResult shrunk = Shrinker.shrink(subject, plan, found);
        RunResult logged = Runner.once(subject, new RunPlan.Scripted(shrunk.script()), true);
        boolean recurs = violation.isLike(logged.violation());
        List<String> notes = new ArrayList<>();
        if (!shrunk.script().equals(found.script())) {
            notes.add("It was shrunk from " + Story.sizeOf(found.script()) + ".");
        }
        if (!recurs || logged.fingerprint() != shrunk.fingerprint()) {
            notes.add(NOT_DETERMINISTIC);
        }
        return new Conclusion(tally, new Story(recurs ? logged : shrunk, subject.parameters(), notes), false);
    }

    /** The subject's own parameters override those of the file. */
    public static Conclusion replay(Subject subject, Path file) {
        CounterexampleFile saved = CounterexampleFile.read(file);
        Subject whole =
                new Subject(subject.scenario(), saved.parameters(), subject.patience()).with(subject.parameters());
        RunResult run = Runner.once(whole, new RunPlan.Scripted(saved.script(whole.nodes())), true);
        Tally tally = new Tally();
        tally.add(0, run);
        return new Conclusion(
                tally, run.violation() == null ? null : new Story(run, whole.parameters(), List.of()), true);
    }
}
