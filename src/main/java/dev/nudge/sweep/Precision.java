package dev.nudge.sweep;

import dev.nudge.InputException;
import dev.nudge.sweep.outcome.ConfidenceInterval;
import dev.nudge.sweep.outcome.Outcome;
import dev.nudge.sweep.outcome.PointSummary;
import dev.nudge.sweep.outcome.Warnings;
import dev.nudge.text.Suggestions;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The rule that replicates a point until one result's confidence interval is narrow enough.
 *
 * <p>Replications come in rounds. The size of each depends only on the values of the rounds before, taken in the order of
 * replication. So a point ends with the same runs however they were spread over cores, machines and resumptions.
 *
 * @param share the most that half the interval may be, as a share of the mean
 * @param of the name of a column of {@code runs.csv}
 * @param mostReplications the cap at each point
 */
public record Precision(double share, String of, int mostReplications) {
    /** From fewer runs than this, the spread of a skewed result is too often far below the truth. */
    private static final int FEW_RUNS = 30;

    /** Fewer runs will do only if the interval is within this share of the width that was asked for. */
    private static final double AMPLY_NARROW = 0.25;

    /** What n runs have not shown may still happen in 3 of n runs, at 95% confidence. */
    private static final double RULE_OF_THREE = 3;

    /** A kind of warning puts a point in doubt if this share of its runs gave it. Chance alone warns of a few short runs. */
    private static final double DOUBTFUL_SHARE = 0.25;

    public Precision {
        if (!(share > 0 && share < 1)) {
            throw new InputException("the precision must be above 0 and below 100%, but is " + percent(share));
        }
    }

    /**
     * How a point stands against the rule.
     *
     * @param reached half the interval as a share of the estimate; NaN if that cannot be said
     * @param narrow whether that is within the rule's share
     * @param doubt why the estimate cannot be trusted, however narrow its interval
     */
    public record Standing(ConfidenceInterval estimate, double reached, boolean narrow, Optional<String> doubt) {
        public boolean met() {
            return narrow && doubt.isEmpty();
        }

        /** What was reached, for a table's cell. */
        public String text() {
            return estimate.isAlwaysZero() ? "never seen" : percent(reached) + (doubt.isPresent() ? ", in doubt" : "");
        }
    }

    public Standing standingOf(List<Outcome> runs) {
        ConfidenceInterval estimate = PointSummary.estimateOfTarget(runs, of);
        double reached = reached(estimate, runs);
        return new Standing(estimate, reached, reached <= share, doubt(estimate, runs));
    }

    /** A sentence that says why a point's runs do not meet the rule, if they do not. */
    public Optional<String> whyNotMetBy(List<Outcome> runs) {
        Standing standing = standingOf(runs);
        return standing.met()
                ? Optional.empty()
                : Optional.of("the precision of " + percent(share) + " is not met: "
                        + standing.doubt()
                                .orElse("after " + runs.size() + " runs it has " + percent(standing.reached())));
    }

    /** A share as people write it: {@code 0.5%}. */
    public static String percent(double share) {
        return Double.isFinite(share)
                ? new BigDecimal(100 * share, new MathContext(3))
                                .stripTrailingZeros()
                                .toPlainString() + "%"
                : "no value";
    }

    /** What {@code summary.csv} says of a point's precision. */
    Map<String, Object> columns(List<Outcome> runs) {
        Standing standing = standingOf(runs);
        Map<String, Object> columns = new LinkedHashMap<>();
        columns.put("precision.mean", standing.estimate().mean());
        columns.put("precision.reached", standing.reached());
        columns.put("precision.met", standing.met());
        standing.doubt().ifPresent(doubt -> columns.put("precision.doubt", doubt));
        return columns;
    }

    /** How many replications a point needs, judging by those of its finished rounds. It is their number if they are enough. */
    int needed(List<Outcome> runs) {
        // A run of an earlier release may lack a result that a new one would have.
        if (runs.stream().noneMatch(run -> run.numberNames().contains(of))
                && (knowsWarnings(runs)
                        || runs.stream().allMatch(run -> run.failure().isPresent()))) {
            return runs.size();
        }
        double shortfall = reached(PointSummary.estimateOfTarget(runs, of), runs) / share;
        // A tail may lie wholly in a few runs, so a narrow interval from the first ones says little of a percentile.
        boolean ample = shortfall <= AMPLY_NARROW
                && runs.stream().anyMatch(run -> run.values().containsKey(of));
        // An interval narrows with the square root of the runs.
        double wanted = Double.isNaN(shortfall)
                ? Double.POSITIVE_INFINITY
                : Math.max(shortfall * shortfall * runs.size(), ample ? 0 : FEW_RUNS);
        if (wanted <= runs.size() && knowsWarnings(runs)) {
            return runs.size();
        }
        // The width is itself an estimate, so a round at most doubles the runs.
        return (int) Math.min(mostReplications, Math.ceil(Math.clamp(wanted, 1.1 * runs.size(), 2.0 * runs.size())));
    }

    /** Fails if some runs gave results, and none of them has the one that was named. */
    void requireKnownAmong(List<Outcome> runs) {
        List<Outcome> succeeded =
                runs.stream().filter(run -> run.failure().isEmpty()).toList();
        if (!succeeded.isEmpty()
                && succeeded.stream().noneMatch(run -> run.numberNames().contains(of))) {
            throw new InputException("there is no result \"" + of + "\" to judge the precision by"
                    + Suggestions.hint(of, succeeded.getFirst().numberNames()));
        }
    }

    /**
     * Equal values may be a constant, or may hide a rare event. They count as exact if the runs were alike in every way,
     * unless they are 1, which may be a share that has not yet been seen to fall. No share of 0 bounds anything.
     */
    private static double reached(ConfidenceInterval estimate, List<Outcome> runs) {
        if (estimate.halfWidth() != 0 || estimate.mean() == 0) {
            return estimate.halfWidth() / Math.abs(estimate.mean());
        }
        boolean alike = runs.stream().map(Outcome::digest).distinct().count() == 1;
        return alike && estimate.mean() != 1 ? 0 : RULE_OF_THREE / estimate.count();
    }

    private Optional<String> doubt(ConfidenceInterval estimate, List<Outcome> runs) {
        if (estimate.isAlwaysZero()) {
            return Optional.of(of + " was 0 in all " + estimate.count() + " runs, which does not show how small it is."
                    + " If it can happen at all, make the runs longer or raise the cap on replications");
        }
        if (estimate.count() > 0 && !knowsWarnings(runs)) {
            return Optional.of("all the runs were saved by an earlier Nudge, which kept no warnings");
        }
        return Warnings.among(runs).stream()
                .filter(group -> group.runs() >= DOUBTFUL_SHARE * group.of())
                .findFirst()
                .map(group -> group.runs() + " of " + group.of() + " runs gave a warning, and more runs do not cure"
                        + " what it warns of")
                .or(() -> biasAsAPercentile(estimate, runs));
    }

    /** An output that is each run's own percentile has the bias that pooling the runs avoids. */
    private Optional<String> biasAsAPercentile(ConfidenceInterval estimate, List<Outcome> runs) {
        List<Outcome> valued = runs.stream()
                .filter(run -> run.values().containsKey(of) && run.numberOf(of) > 0)
                .toList();
        return valued.stream()
                .limit(1)
                .flatMap(Outcome::percentiles)
                .map(Outcome.Percentile::name)
                .filter(name -> valued.size() > 1 && isProportional(valued, name))
                .filter(name -> {
                    double factor =
                            valued.getFirst().numberOf(of) / valued.getFirst().numberOf(name);
                    double pooled = PointSummary.estimateOfTarget(runs, name).mean() * factor;
                    return pooled < estimate.low() || pooled > estimate.high();
                })
                .findFirst()
                .map(name -> "the runs are too short for " + of + ": the mean of each run's own percentile is not the"
                        + " percentile of all their values. Ask for the precision of " + name + ", which pools them");
    }

    /** Whether the result is another one, perhaps in another unit. Equal values show nothing. */
    private boolean isProportional(List<Outcome> runs, String other) {
        double factor = runs.getFirst().numberOf(of) / runs.getFirst().numberOf(other);
        return runs.stream().allMatch(run -> Math.abs(run.numberOf(other) * factor / run.numberOf(of) - 1) < 1e-9)
                && runs.stream().map(run -> run.numberOf(of)).distinct().count() > 1;
    }

    private static boolean knowsWarnings(List<Outcome> runs) {
        return runs.stream().anyMatch(run -> run.failure().isEmpty() && run.keptWarnings());
    }
}
