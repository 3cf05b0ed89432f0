package dev.nudge.sweep;

import dev.nudge.InputException;
import dev.nudge.sweep.outcome.ConfidenceInterval;
import dev.nudge.sweep.outcome.Outcome;
import dev.nudge.text.Suggestions;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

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
    public Precision {
        if (!(share > 0 && share < 1)) {
            throw new InputException("the precision must be above 0 and below 100%, but is " + percent(share));
        }
    }

    /** The interval over some runs. Those that failed or had no value are left out. */
    public ConfidenceInterval estimate(List<Outcome> runs) {
        return ConfidenceInterval.of(runs.stream().map(run -> run.numberOf(of)).toList());
    }

    public boolean isMetBy(List<Outcome> runs) {
        return shortfall(estimate(runs)) <= 1;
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
        ConfidenceInterval interval = estimate(runs);
        Map<String, Object> columns = new LinkedHashMap<>();
        columns.put("precision.mean", interval.mean());
        columns.put("precision.reached", interval.relativeHalfWidth());
        columns.put("precision.met", isMetBy(runs));
        return columns;
    }

    /** How many replications a point needs, judging by those of its finished rounds. It is their number if they are enough. */
    int needed(List<Outcome> runs) {
        double shortfall = shortfall(estimate(runs));
        if (shortfall <= 1 || runs.stream().noneMatch(run -> run.numberNames().contains(of))) {
            return runs.size();
        }
        // An interval narrows with the square root of the runs. Its width is itself an estimate, so a round at most
        // doubles them.
        double growth = Double.isNaN(shortfall) ? 2 : Math.clamp(shortfall * shortfall, 1.1, 2);
        return (int) Math.min(mostReplications, Math.ceil(growth * runs.size()));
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

    /** How many times too wide an interval is. */
    private double shortfall(ConfidenceInterval interval) {
        return interval.relativeHalfWidth() / share;
    }
}
