package dev.nudge.tools.verify;

import dev.nudge.InputException;
import dev.nudge.Scenario;
import dev.nudge.engine.platform.JvmAccess;
import dev.nudge.engine.run.settings.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.DoubleConsumer;
import java.util.function.LongFunction;

/**
 * Makes trial after trial, until one differs or the time is up. {@link StepTrials} come first, one for each protocol. If
 * they take in only the start of the model, {@link WholeRuns} get most of the remaining time.
 */
public final class Verifier {
    private final Scenario scenario;
    private final LongFunction<Scenario> withSmallThresholds;
    private final Settings settings;
    private final Duration duration;

    public Verifier(Scenario scenario, Settings settings, Duration duration) {
        this(scenario, _ -> scenario, settings, duration);
    }

    /** For a model with thresholds of its own. The function gives the same model with those drawn small from a seed. */
    public Verifier(
            Scenario scenario, LongFunction<Scenario> withSmallThresholds, Settings settings, Duration duration) {
        this.scenario = scenario;
        this.withSmallThresholds = withSmallThresholds;
        this.settings = settings.withDefaultEngine();
        this.duration = duration;
    }

    /**
     * Makes trials from number 1 on, or repeats the one given.
     *
     * @throws dev.nudge.SimulationException if the model fails or deadlocks, the same way every time
     */
    public Verdict verify(OptionalLong only, DoubleConsumer progress) {
        if (!JvmAccess.hasOffHeapBuffers()) {
            throw new InputException(
                    "a model can be verified only on the parallel engine; start the JVM with " + JvmAccess.flags());
        }
        TimeBudget budget = new TimeBudget(duration, progress);
        StepTrials steps = new StepTrials(scenario, withSmallThresholds, settings, duration);
        Optional<Verdict.Finding> finding = Optional.empty();
        long stepTrial = 1;
        while (finding.isEmpty() && stepTrial <= Trials.CYCLE) {
            finding = steps.attempt(only.orElse(stepTrial++));
            budget.reportProgress();
        }

        Optional<WholeRuns> whole = Optional.empty();
        if (finding.isEmpty() && steps.cutAt().isPresent()) {
            budget.keepHalf();
            whole = WholeRuns.begin(scenario, settings, budget);
        }
        long wholeTrial = whole.map(WholeRuns::firstTrial).orElse(1L);
        // From here on, whole runs get two thirds of the time, and the first turn.
        long wholeLead = 0;
        while (finding.isEmpty() && budget.nanosLeft() > 0) {
            long before = budget.nanosUsed();
            if (whole.isPresent() && wholeLead <= 0) {
                finding = whole.get().attempt(only.orElse(wholeTrial++));
                wholeLead += budget.nanosUsed() - before;
            } else {
                finding = steps.attempt(only.orElse(stepTrial++));
                wholeLead -= 2 * (budget.nanosUsed() - before);
            }
            budget.reportProgress();
        }

        if (finding.isEmpty()) {
            whole.map(WholeRuns::expected).orElse(steps.expected()).failure().ifPresent(failure -> {
                throw failure;
            });
        }
        return verdict(steps, whole.filter(runs -> runs.compared() > 0), finding);
    }

    private static Verdict verdict(StepTrials steps, Optional<WholeRuns> whole, Optional<Verdict.Finding> finding) {
        List<String> notes = new ArrayList<>();
        if (steps.cutAt().isPresent() && finding.isEmpty()) {
            long ticks = steps.cutAt().getAsLong();
            notes.add(
                    whole.isEmpty()
                            ? "No whole run was compared, for lack of time: only the first " + ticks
                                    + " ticks were. Allow more time, or set an earlier end time."
                            : "The model is long, so its first " + ticks
                                    + " ticks were compared step by step, and whole runs by their digests and results.");
            if (whole.filter(runs -> !runs.hasReferenceBaseline()).isPresent()) {
                notes.add(
                        "Whole runs were compared with one worker's, since the reference executor would take too long.");
            }
        }
        Outcome expected = whole.map(WholeRuns::expected).orElse(steps.expected());
        int longRuns = whole.map(WholeRuns::compared).orElse(0);
        return new Verdict(
                steps.compared() + longRuns,
                steps.cutAt().isEmpty() ? steps.compared() : longRuns,
                expected.events(),
                expected.digest(),
                notes,
                finding);
    }
}
