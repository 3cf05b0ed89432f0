package dev.nudge.models.queueing.measure;

import dev.nudge.Context;
import dev.nudge.Metric;
import dev.nudge.models.queueing.spec.NetworkFile;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What is measured of customers from their entry to their exit, in all and for each declared class. */
public final class NetworkMetrics {
    private record OfClass(String name, Metric endToEnd, Metric failed) {}

    private final MetricFactory factory;
    private final Metric endToEnd;
    private final @Nullable Metric entered;
    private final @Nullable Metric completed;
    private final @Nullable Metric failed;
    private final List<OfClass> classes;
    private final List<Recorder> recorders = new ArrayList<>();

    public NetworkMetrics(MetricFactory factory, NetworkFile file) {
        this.factory = factory;
        endToEnd = factory.times("endToEnd");
        entered = factory.added(each -> each.counter("entered"));
        completed = factory.added(each -> each.counter("completed"));
        failed = factory.added(each -> each.counter("failed"));
        classes = file.classes().stream()
                .map(NetworkFile.CustomerClass::name)
                .map(name -> new OfClass(name, factory.times(name + ".endToEnd"), factory.counter(name + ".failed")))
                .toList();
    }

    /** Each PE needs one of its own. */
    public Recorder newRecorder() {
        recorders.add(new Recorder());
        return recorders.getLast();
    }

    /** A network that declares no class has one. */
    int classCount() {
        return Math.max(1, classes.size());
    }

    /** Of one class in the whole network, once the run is over. */
    Census census(int customerClass) {
        Census total = factory.census();
        for (Recorder recorder : recorders) {
            Census share = recorder.byClass[customerClass];
            if (share != null) {
                total.add(share);
            }
        }
        return total;
    }

    long completed(Figures figures, int customerClass) {
        return figures.of(classes.isEmpty() ? endToEnd : classes.get(customerClass).endToEnd)
                .count();
    }

    long unfinished() {
        return IntStream.range(0, classCount())
                .mapToLong(index -> census(index).inside())
                .sum();
    }

    Map<String, Object> classOutputs(Figures figures) {
        Map<String, Object> byClass = new LinkedHashMap<>();
        for (int index = 0; index < classes.size(); index++) {
            OfClass each = classes.get(index);
            Map<String, Object> outputs = new LinkedHashMap<>();
            outputs.put("completed", completed(figures, index));
            outputs.put("meanEndToEnd", figures.meanTime(each.endToEnd));
            outputs.put("failed", figures.of(each.failed).total());
            outputs.put("unfinished", census(index).inside());
            byClass.put(each.name, outputs);
        }
        return byClass;
    }

    /** Is told of the customers who enter and leave at one PE. Each is known by its class and the time of its entry. */
    public final class Recorder {
        private final @Nullable Census[] byClass = new Census[classCount()];

        /** Some customers come from outside. It comes beside {@link #admit}. */
        public void entered(Context pe, long count) {
            if (entered != null) {
                pe.add(entered, count);
            }
        }

        /** Counts customers as inside, whether they come from outside or are there at the start. */
        public void admit(int customerClass, long since, long count) {
            censusOf(customerClass).enter(since, count);
        }

        /** Takes back {@link #admit}, for a customer that is to be admitted with another class or time. */
        public void retract(int customerClass, long since) {
            admit(customerClass, since, -1);
        }

        public void completed(Context pe, int customerClass, long since) {
            censusOf(customerClass).leave(since, pe.now());
            pe.record(endToEnd, pe.now() - since);
            if (completed != null) {
                pe.add(completed, 1);
            }
            if (!classes.isEmpty()) {
                pe.record(classes.get(customerClass).endToEnd, pe.now() - since);
            }
        }

        public void failed(Context pe, int customerClass, long since) {
            censusOf(customerClass).leave(since, pe.now());
            pe.add(Objects.requireNonNull(failed), 1);
            if (!classes.isEmpty()) {
                pe.add(classes.get(customerClass).failed, 1);
            }
        }

        private Census censusOf(int customerClass) {
            Census census = byClass[customerClass];
            if (census == null) {
                census = factory.census();
                byClass[customerClass] = census;
            }
            return census;
        }
    }
}
