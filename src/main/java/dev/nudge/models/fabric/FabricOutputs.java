package dev.nudge.models.fabric;

import dev.nudge.Metric;
import dev.nudge.Model;
import dev.nudge.Result;
import dev.nudge.models.fabric.network.Fabric;
import dev.nudge.models.fabric.network.Metrics;
import java.util.Arrays;
import java.util.function.Function;

/** The outputs that every run on a fabric has. */
public final class FabricOutputs {
    private FabricOutputs() {}

    /**
     * Declares them. {@code finishTimes} is asked once, after the run, for the picosecond at which each flow or rank
     * finished, or -1 for one that did not.
     */
    public static void declare(Model model, Fabric fabric, Tooling tooling, Function<Result, long[]> finishTimes) {
        double[][] finish = new double[1][];
        model.output("makespan", result -> {
            finish[0] = Arrays.stream(finishTimes.apply(result))
                    .mapToDouble(time -> time < 0 ? Double.NaN : Details.nanos(time))
                    .toArray();
            double makespan = Arrays.stream(finish[0]).max().orElse(0);
            double span =
                    Double.isNaN(makespan) || result.cutShort() ? Details.nanos(result.measuredUntil()) : makespan;
            tooling.detailsListener().ifPresent(listener -> listener.accept(new Details(fabric, span)));
            return makespan;
        });
        model.output("meanFinish", _ -> Arrays.stream(finish[0]).average().orElse(0));
        model.output("finish", _ -> finish[0]);
        model.output("packets", _ -> fabric.packetsSent());
        Metrics metrics = fabric.metrics();
        total(model, "retransmitted", metrics.retransmissions());
        total(model, "trimmed", metrics.trims());
        total(model, "dropped", metrics.drops());
    }

    private static void total(Model model, String name, Metric counter) {
        model.output(name, result -> result.metric(counter.name()).total());
    }
}
