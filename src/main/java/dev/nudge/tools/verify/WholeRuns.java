package dev.nudge.tools.verify;

import dev.nudge.Protocol;
import dev.nudge.Result;
import dev.nudge.Scenario;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.EndTime;
import java.util.Optional;
import java.util.concurrent.CancellationException;

/**
 * Runs of a long model to its end, at nearly full speed, each compared with a baseline by its digest, metrics and outputs.
 * The baseline is the reference executor if there is time for that, and otherwise one worker.
 */
final class WholeRuns {
    /** About how many times as long as one worker the reference executor takes, at worst. */
    private static final int REFERENCE_SLOWDOWN = 10;

    /** A disturbed run is given up once it has taken this many times as long as the baseline, and a second. */
    private static final int MOST_SLOWDOWN = 10;

    private static final long SECOND = 1_000_000_000;

    /** The search for the first differing step tries these fractions of the run in turn, the whole of it twice. */
    private static final int[] SEARCH_DIVISORS = {16, 4, 1, 1};

    private static final class OutOfTime extends CancellationException {
        private static final long serialVersionUID = 1;
    }

    private record Baseline(Settings settings, Outcome outcome, long nanos) {}

    private final Scenario scenario;
    private final Settings settings;
    private final TimeBudget budget;
    private final Baseline baseline;
    private int compared;

    private WholeRuns(Scenario scenario, Settings settings, TimeBudget budget, Baseline baseline) {
        this.scenario = scenario;
        this.settings = settings;
        this.budget = budget;
        this.baseline = baseline;
    }

    /** Runs the baseline, unless it would leave too little time for a run to compare with it. */
    static Optional<WholeRuns> begin(Scenario scenario, Settings settings, TimeBudget budget) {
        return baseline(scenario, Trials.forWholeRun(settings, 1), budget, budget.nanosLeft() / 3 * 2)
                .map(oneWorker -> oneWorker.nanos() * REFERENCE_SLOWDOWN > budget.nanosLeft() / 2
                        ? oneWorker
                        : baseline(scenario, settings.withProtocol(Protocol.SEQUENTIAL), budget, budget.nanosLeft() / 2)
                                .orElse(oneWorker))
                .map(baseline -> new WholeRuns(scenario, settings, budget, baseline));
    }

    /** The first trial whose settings are not the baseline's own. */
    long firstTrial() {
        return hasReferenceBaseline() ? 1 : 2;
    }

    boolean hasReferenceBaseline() {
        return baseline.settings().protocol() == Protocol.SEQUENTIAL;
    }

    Outcome expected() {
        return baseline.outcome();
    }

    /** How many trials ended in time. */
    int compared() {
        return compared;
    }

    Optional<Verdict.Finding> attempt(long trial) {
        Settings varied = Trials.forWholeRun(settings, trial);
        long limit = compared == 0
                ? budget.nanosLeft()
                : Math.min(budget.nanosLeft(), SECOND + MOST_SLOWDOWN * baseline.nanos());
        return runWithin(scenario, varied, budget, limit).flatMap(outcome -> {
            compared++;
            return expected().differenceFrom(outcome).map(atTheEnd -> explain(atTheEnd, outcome, trial, varied));
        });
    }

    /** Narrows a difference down to its first step, if it shows again. This takes as long as it takes. */
    private Verdict.Finding explain(Difference atTheEnd, Outcome outcome, long trial, Settings varied) {
        // Either run may have failed, and so have no length to give.
        Optional<Result> result = expected().result().or(outcome::result);
        long end = result.map(Result::endTime).orElse(0L);
        long pes = Transcript.of(scenario, varied.withUntil(new EndTime.Ticks(0)), 0)
                .directory()
                .size();
        long eventsPerPe = result.map(Result::events).orElse(0L) / Math.max(1, pes);
        for (int nth = 0; ; nth++) {
            int divisor = SEARCH_DIVISORS[nth];
            Divergence divergence = Divergence.of(
                    scenario,
                    shortened(baseline.settings(), end, divisor),
                    shortened(varied, end, divisor),
                    eventsPerPe);
            Optional<Difference> first = Difference.inSteps(divergence.baseline(), divergence.trial());
            if (first.isPresent() || nth == SEARCH_DIVISORS.length - 1) {
                return Diagnosis.of(scenario, divergence.baseline(), divergence.trial(), this::repeats)
                        .finding(first.orElse(atTheEnd), trial, varied);
            }
        }
    }

    private boolean repeats() {
        return expected()
                .differenceFrom(Outcome.of(scenario, baseline.settings()))
                .isEmpty();
    }

    private static Settings shortened(Settings settings, long end, int divisor) {
        return divisor == 1 ? settings : settings.withUntil(new EndTime.Ticks(end / divisor));
    }

    private static Optional<Baseline> baseline(Scenario scenario, Settings settings, TimeBudget budget, long nanos) {
        long began = System.nanoTime();
        return runWithin(scenario, settings, budget, nanos)
                .map(outcome -> new Baseline(settings, outcome, System.nanoTime() - began));
    }

    /** Nothing if the run takes longer. The clock is read at each report of progress, so a very short run always ends. */
    private static Optional<Outcome> runWithin(Scenario scenario, Settings settings, TimeBudget budget, long nanos) {
        long began = System.nanoTime();
        try {
            return Optional.of(Outcome.of(scenario, settings.withProgress(_ -> {
                budget.reportProgress();
                if (System.nanoTime() - began > nanos) {
                    throw new OutOfTime();
                }
            })));
        } catch (OutOfTime late) {
            return Optional.empty();
        }
    }
}
