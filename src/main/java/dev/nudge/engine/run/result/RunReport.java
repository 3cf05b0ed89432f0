package dev.nudge.engine.run.result;

import dev.nudge.Measurement;
import dev.nudge.Protocol;
import dev.nudge.Result;
import dev.nudge.text.Suggestions;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;

/**
 * A {@link Result}, with what the command's reports show besides.
 *
 * @param measuredFrom the end of the warm-up, in ticks: the earliest start of any metric
 * @param until the end time in force, in ticks, or {@code Long.MAX_VALUE} if there was none
 * @param workerTimes how each worker spent its time; empty for the reference executor
 * @param holdUps the connections that workers waited on, longest wait first
 */
public record RunReport(
        long events,
        long endTime,
        long measuredFrom,
        long until,
        boolean cutShort,
        long digest,
        Map<String, Object> outputs,
        Map<String, Measurement> metrics,
        Map<String, Object> parameters,
        long seed,
        String unit,
        long ticksPerUnit,
        List<String> warnings,
        int workers,
        int partitions,
        Protocol protocol,
        List<String> choices,
        double wallSeconds,
        Map<String, Long> counters,
        List<Result.Phase> phases,
        List<WorkerTime> workerTimes,
        List<HoldUp> holdUps)
        implements Result {

    /** Seconds that one worker spent running PEs, waiting, and moving messages and bounds. */
    public record WorkerTime(double work, double waiting, double exchange) {}

    /** A link or network whose lookahead, in ticks, kept workers waiting for some seconds in all. */
    public record HoldUp(String connection, long lookahead, double seconds) {}

    @Override
    public long measuredUntil() {
        return cutShort ? until : endTime;
    }

    /** The span that averages cover: {@code from 10 to 600 s}. */
    public String describeSpan() {
        return measuredFrom > measuredUntil()
                ? "nothing: the run ended within the warm-up"
                : "from " + inUnits(measuredFrom) + " to " + inUnits(measuredUntil()) + " " + unit;
    }

    /** A time in the model's unit, to six decimals. */
    public String inUnits(long ticks) {
        return BigDecimal.valueOf(ticks)
                .divide(BigDecimal.valueOf(ticksPerUnit), 6, RoundingMode.HALF_EVEN)
                .stripTrailingZeros()
                .toPlainString();
    }

    @Override
    public Measurement metric(String name) {
        Measurement measurement = metrics.get(name);
        if (measurement == null) {
            throw new IllegalArgumentException(
                    "there is no metric \"" + name + "\"" + Suggestions.hint(name, metrics.keySet()));
        }
        return measurement;
    }
}
