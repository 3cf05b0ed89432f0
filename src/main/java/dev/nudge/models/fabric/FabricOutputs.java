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
            tooling.detailsListener()
                    .ifPresent(listener -> listener.accept(new Details(fabric, span, result.measuredUntil())));
            return makespan;
        });
        model.output("meanFinish", _ -> Arrays.stream(finish[0]).average().orElse(0));
        model.output("finish", _ -> finish[0]);
        model.output("packets", _ -> fabric.packetsSent());
        Metrics metrics = fabric.metrics();
        total(model, "retransmitted", metrics.retransmissions());
        total(model, "trimmed", metrics.trims());
        total(model, "dropped", metrics.drops());
        model.output("finished", _ -> fabric.flowsFinished());
        model.output("unfinished", _ -> fabric.flowsUnderWay().count());
        model.output("notStarted", result -> {
            long underWay = fabric.flowsUnderWay().count();
            long notStarted = result.cutShort() ? fabric.flowsPlanned() - fabric.flowsFinished() - underWay : 0;
            warnOfWhatIsLeftOut(model, fabric.flowsFinished(), underWay, notStarted, finish[0]);
            return notStarted;
        });
        model.output("bytesArrived", _ -> fabric.bytesDelivered());
    }

    private static void warnOfWhatIsLeftOut(
            Model model, long finished, long underWay, long notStarted, double[] finish) {
        long open = underWay + notStarted;
        if (open > 0) {
            model.warn(open + " of " + (finished + open) + " flows had not finished by the end time: " + underWay
                    + " under way and " + notStarted + " not started. So makespan and meanFinish have no value, and"
                    + " completion and slowdownPercent cover only the " + finished
                    + " that finished, which favours quick"
                    + " flows. With --out, flows.csv has each flow's bytes and throughput so far");
        } else if (Arrays.stream(finish).anyMatch(Double::isNaN)) {
            model.warn(
                    "every flow had finished by the end time, but not every rank, so makespan and meanFinish have no value");
        }
    }

    private static void total(Model model, String name, Metric counter) {
        model.output(name, result -> result.metric(counter.name()).total());
    }
}
