package dev.nudge.models.queueing.measure;

import dev.nudge.Metric;
import dev.nudge.Model;
import dev.nudge.models.queueing.spec.NetworkFile;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Declares a network's metrics, which start after its warm-up and are sampled if the file gives a period. */
public final class MetricFactory {
    /** With more stations than this, counted once for each class, their metrics are made smaller. */
    private static final int FEW_STATIONS = 64;

    private final Model model;
    private final NetworkFile file;
    private final int digits;
    private final boolean sampled;

    private MetricFactory(Model model, NetworkFile file, int digits, boolean sampled) {
        this.model = model;
        this.file = file;
        this.digits = digits;
        this.sampled = sampled && file.period() > 0;
    }

    /** For the metrics of the whole network. */
    public static MetricFactory of(Model model, NetworkFile file) {
        return new MetricFactory(model, file, 3, true);
    }

    /** For the metrics of a station. */
    public MetricFactory forStations() {
        boolean few = file.stations().size() <= FEW_STATIONS;
        return new MetricFactory(model, file, few ? 3 : 2, few);
    }

    /** For the metrics of one class at one station. */
    public MetricFactory forClassesAtStations() {
        return new MetricFactory(
                model, file, file.stations().size() * file.classes().size() <= FEW_STATIONS ? 3 : 2, false);
    }

    /** A histogram of times. */
    public Metric times(String name) {
        return finish(model.histogram(name, digits).inTicks());
    }

    public Metric level(String name) {
        return finish(model.level(name));
    }

    public Metric counter(String name) {
        return finish(model.counter(name));
    }

    /**
     * Declares a metric that the first release did not give a {@linkplain NetworkFile#plain plain} network. There it stays
     * out of the digest, and it is null if the file asks for that release's results alone.
     */
    @Nullable
    Metric added(Function<MetricFactory, Metric> declare) {
        if (file.firstOutputsOnly()) {
            return null;
        }
        Metric metric = declare.apply(this);
        return file.plain() ? metric.outsideDigest() : metric;
    }

    Census census() {
        return new Census(file.warmup());
    }

    private Metric finish(Metric metric) {
        metric.startingAt(file.warmup());
        return sampled ? metric.sampledEvery(file.period()) : metric;
    }
}
