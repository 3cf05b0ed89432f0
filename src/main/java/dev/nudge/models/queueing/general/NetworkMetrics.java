package dev.nudge.models.queueing.general;

import dev.nudge.Context;
import dev.nudge.Metric;
import dev.nudge.Model;
import dev.nudge.models.queueing.measure.Figures;
import dev.nudge.models.queueing.measure.MetricFactory;
import dev.nudge.models.queueing.spec.NetworkFile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What is measured of customers from their entry to their exit, in all and for each declared class. */
final class NetworkMetrics {
    private record OfClass(String name, Metric endToEnd, Metric failed) {}

    private final Metric endToEnd;
    private final Metric entered;
    private final Metric completed;
    private final Metric failed;
    private final List<OfClass> classes;

    NetworkMetrics(MetricFactory factory, NetworkFile file) {
        endToEnd = factory.times("endToEnd");
        entered = factory.counter("entered");
        completed = factory.counter("completed");
        failed = factory.counter("failed");
        classes = file.classes().stream()
                .map(NetworkFile.CustomerClass::name)
                .map(name -> new OfClass(name, factory.times(name + ".endToEnd"), factory.counter(name + ".failed")))
                .toList();
    }

    void entered(Context pe, long count) {
        pe.add(entered, count);
    }

    void completed(Context pe, Customer customer) {
        pe.add(completed, 1);
        pe.record(endToEnd, pe.now() - customer.entered);
        if (!classes.isEmpty()) {
            pe.record(classes.get(customer.customerClass).endToEnd(), pe.now() - customer.entered);
        }
    }

    void failed(Context pe, Customer customer) {
        pe.add(failed, 1);
        if (!classes.isEmpty()) {
            pe.add(classes.get(customer.customerClass).failed(), 1);
        }
    }

    void declareOutputs(Model model, NetworkFile file) {
        model.output("failed", result -> result.metric(failed.name()).total());
        if (!classes.isEmpty()) {
            model.output("classes", result -> classOutputs(new Figures(file, result)));
        }
    }

    private Map<String, Object> classOutputs(Figures figures) {
        Map<String, Object> byClass = new LinkedHashMap<>();
        for (OfClass each : classes) {
            Map<String, Object> outputs = new LinkedHashMap<>();
            outputs.put("completed", figures.of(each.endToEnd()).count());
            outputs.put("meanEndToEnd", figures.meanTime(each.endToEnd()));
            outputs.put("failed", figures.of(each.failed()).total());
            byClass.put(each.name(), outputs);
        }
        return byClass;
    }
}
