package dev.nudge.models.queueing.measure;

import dev.nudge.Model;
import dev.nudge.models.queueing.spec.Leaks;
import dev.nudge.models.queueing.spec.NetworkFile;
import dev.nudge.models.queueing.spec.Traffic;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Declares the outputs and the warnings of a network. They are the same however the network is built. */
public final class NetworkOutputs {
    /** A station, once the run is over. */
    public interface Reporting {
        /** Of the customers of all classes. */
        VisitMetrics visits();

        Map<String, Object> outputs(Figures figures);
    }

    private NetworkOutputs() {}

    /** {@code afterRun} comes before any output is worked out, and may throw or warn. */
    public static void declare(
            Model model,
            NetworkFile file,
            NetworkMetrics network,
            List<? extends Reporting> stations,
            Runnable afterRun) {
        BitSet overloaded = Traffic.warnOfOverload(file, model);
        Leaks.warnOfLostCustomers(file, model);
        model.output("stations", result -> {
            afterRun.run();
            Figures figures = new Figures(file, result);
            if (figures.span() <= 0) {
                model.warn("the run ended within the warm-up, so nothing was measured");
            } else {
                List<VisitMetrics> visits =
                        stations.stream().map(Reporting::visits).toList();
                new UnfinishedCustomers(figures, network, visits, overloaded)
                        .warnings()
                        .forEach(model::warn);
            }
            Map<String, Object> outputs = new LinkedHashMap<>();
            stations.forEach(station -> outputs.put(station.visits().station.name(), station.outputs(figures)));
            return outputs;
        });
        model.output("completed", result -> result.metric("endToEnd").count());
        model.output(
                "meanEndToEnd",
                result -> file.tick().units(result.metric("endToEnd").mean()));
        if (!file.firstOutputsOnly()) {
            model.output("failed", result -> result.metric("failed").total());
            model.output("unfinished", _ -> network.unfinished());
        }
        if (!file.classes().isEmpty()) {
            model.output("classes", result -> network.classOutputs(new Figures(file, result)));
        }
    }
}
