package dev.nudge.engine.spec;

import dev.nudge.Facility;
import dev.nudge.Group;
import dev.nudge.InputException;
import dev.nudge.Link;
import dev.nudge.Metric;
import dev.nudge.Model;
import dev.nudge.Network;
import dev.nudge.Pe;
import dev.nudge.Result;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The {@link Model} of one run: what lasts for the whole run, and the {@link Wiring} of the phase being described. */
public final class ModelSpec implements Model {
    /** See {@link Model#stopWhen}. */
    public record Stop(long period, BooleanSupplier condition) {}

    /** Answers {@link Model#total} and {@link Model#count} once the run has begun. */
    public interface MetricsSoFar {
        long total(MetricSpec metric);

        long count(MetricSpec metric);
    }

    private final PeDirectory directory = new PeDirectory();
    private final TimeScale timeScale = new TimeScale();
    private final Map<String, MetricSpec> metrics = new LinkedHashMap<>();
    private final Map<String, Function<Result, ?>> outputs = new LinkedHashMap<>();
    private final List<String> warnings = new ArrayList<>();
    private long until = Long.MAX_VALUE;
    private boolean expectsSteadyState = true;
    private long warmUp;
    private long samplingPeriod;
    private @Nullable Stop stop;
    private @Nullable MetricsSoFar measuredSoFar;
    private @Nullable Supplier<OptionalLong> endOfWork;
    private boolean started;
    private @Nullable Wiring draft = new Wiring(directory);

    @Override
    public Pe pe(String name) {
        return declare(name, 1, false).get(0);
    }

    @Override
    public Group group(String name, int size) {
        return declare(name, size, true);
    }

    @Override
    public <T> Link<T> link(Pe from, Pe to, long latency) {
        return draft().link(own(from), own(to), latency, null);
    }

    @Override
    public <T> Network<T> network(Group members, long latency) {
        return members instanceof GroupUnion union
                ? network(union.parts(), latency)
                : draft().network(new GroupUnion(List.of(own(members))), latency);
    }

    @Override
    public <T> Network<T> network(List<? extends Group> members, long latency) {
        return draft().network(new GroupUnion(members.stream().map(this::own).toList()), latency);
    }

    @Override
    public <T> Facility<T> facility(String name, long latency) {
        return new FacilitySpec<>(this, draft(), name, latency);
    }

    @Override
    public Metric counter(String name) {
        return metric(name, Metric.Kind.COUNTER, 0);
    }

    @Override
    public Metric level(String name) {
        return metric(name, Metric.Kind.LEVEL, 0);
    }

    @Override
    public Metric histogram(String name, int significantDigits) {
        if (significantDigits < 1 || significantDigits > 5) {
            throw new InputException(
                    "histogram \"" + name + "\" must have 1 to 5 significant digits, but has " + significantDigits);
        }
        return metric(name, Metric.Kind.HISTOGRAM, significantDigits);
    }

    @Override
    public void output(String name, Function<Result, ?> value) {
        draft();
        if (outputs.putIfAbsent(name, value) != null) {
            throw new InputException("output \"" + name + "\" is declared twice");
        }
    }

    @Override
    public void warn(String message) {
        warnings.add(message);
    }

    @Override
    public void until(long time) {
        requireUnstarted("the end time");
        until = timeScale.ticks(new EndTime.Ticks(time));
    }

    @Override
    public void stopWhen(long period, BooleanSupplier condition) {
        requireUnstarted("the stop condition");
        if (period < 1) {
            throw new InputException("the period of the stop condition must be at least 1 tick, but is " + period);
        }
        if (stop != null) {
            throw new InputException("the model calls stopWhen twice; join the conditions in one");
        }
        stop = new Stop(period, condition);
    }

    @Override
    public void workEndsAt(Supplier<OptionalLong> time) {
        requireUnstarted("the end of the work");
        endOfWork = time;
    }

    @Override
    public long total(Metric metric) {
        return measuredSoFar == null ? 0 : measuredSoFar.total(own(metric));
    }

    @Override
    public long count(Metric metric) {
        return measuredSoFar == null ? 0 : measuredSoFar.count(own(metric));
    }

    @Override
    public void warmUp(long time) {
        requireUnstarted("the warm-up");
        if (time < 0) {
            throw new InputException("the warm-up cannot end at the negative time " + time);
        }
        warmUp = time;
    }

    @Override
    public void tick(Duration length) {
        requireUnstarted("the tick");
        timeScale.nameTick(length);
    }

    @Override
    public long ticks(Duration duration) {
        return timeScale.ticks(duration);
    }

    @Override
    public void unit(String name, long ticksPerUnit) {
        requireUnstarted("the unit");
        timeScale.nameUnit(name, ticksPerUnit);
    }

    @Override
    public void phase(String name) {
        draft().name(name);
    }

    @Override
    public void then(Runnable next) {
        draft().followWith(next);
    }

    /** Ends the description of a phase, and checks it. */
    public Wiring seal() {
        Wiring wiring = draft();
        if (!started) {
            metrics.values().stream()
                    .filter(metric -> metric.start() == 0)
                    .forEach(metric -> metric.startingAt(warmUp));
            int number = 0;
            for (MetricSpec metric : metrics.values()) {
                number = metric.numberInDigest(number);
            }
        }
        draft = null;
        started = true;
        wiring.seal();
        return wiring;
    }

    /** Has the model describe what follows a finished phase. Returns null if nothing does. */
    public @Nullable Wiring after(Wiring finished) {
        Runnable next = finished.next();
        if (next == null) {
            return null;
        }
        draft = new Wiring(directory);
        next.run();
        Wiring wiring = seal();
        return wiring.codes().isEmpty() ? null : wiring;
    }

    public PeDirectory directory() {
        return directory;
    }

    public TimeScale timeScale() {
        return timeScale;
    }

    /** The metrics, in the order of their ids. */
    public List<MetricSpec> metrics() {
        return List.copyOf(metrics.values());
    }

    /** Samples every metric, also those that the engine declares later. */
    public void sampleAllEvery(long period) {
        metrics.values().forEach(metric -> metric.sampledEvery(period));
        samplingPeriod = period;
    }

    /**
     * Makes metrics that the engine feeds by itself, while the run is under way and from any thread. They are declared in a
     * scratch model, which numbers them from 0, and take this one's warm-up and period.
     */
    public List<MetricSpec> automaticMetrics(Consumer<Model> declare) {
        ModelSpec scratch = new ModelSpec();
        scratch.endOfWork = endOfWork;
        declare.accept(scratch);
        for (MetricSpec metric : scratch.metrics()) {
            if (metrics.containsKey(metric.name())) {
                throw new IllegalArgumentException("the metric \"" + metric.name()
                        + "\" is reported unasked, but the model declares one of that name");
            }
            metric.startingAt(warmUp);
        }
        if (samplingPeriod > 0) {
            scratch.sampleAllEvery(samplingPeriod);
        }
        return scratch.metrics();
    }

    public @Nullable Stop stop() {
        return stop;
    }

    /** See {@link Model#workEndsAt}. */
    public OptionalLong endOfWork() {
        return endOfWork == null ? OptionalLong.empty() : endOfWork.get();
    }

    boolean namesEndOfWork() {
        return endOfWork != null;
    }

    /** The time before which no metric measures anything. */
    public long measuredFrom() {
        return metrics.values().stream().mapToLong(MetricSpec::start).min().orElse(warmUp);
    }

    public void measureWith(MetricsSoFar source) {
        measuredSoFar = source;
    }

    public Map<String, Function<Result, ?>> outputs() {
        return outputs;
    }

    @Override
    public void expectNoSteadyState() {
        expectsSteadyState = false;
    }

    public boolean expectsSteadyState() {
        return expectsSteadyState;
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** The end time in ticks: the one chosen for the run, or else the model's own. */
    public long endTime(@Nullable EndTime chosen) {
        return chosen == null ? until : timeScale.ticks(chosen);
    }

    Wiring draft() {
        if (draft == null) {
            throw new InputException("the model cannot change while it runs; describe a later phase in Model.then");
        }
        return draft;
    }

    PeSpec own(Pe pe) {
        return (PeSpec) own((Group) pe);
    }

    void requireUnstarted(String what) {
        if (started) {
            throw new InputException(what + " must be declared in Scenario.build, before the first phase runs");
        }
    }

    private Members own(Group group) {
        if (group instanceof Members members && members.group().modelSpec() == this) {
            return members;
        }
        throw new InputException(group.name() + " belongs to another run; declare PEs in Scenario.build each time");
    }

    private MetricSpec own(Metric metric) {
        if (metric instanceof MetricSpec spec && spec.modelSpec() == this) {
            return spec;
        }
        throw new InputException("metric \"" + metric.name() + "\" belongs to another run");
    }

    private GroupSpec declare(String name, int size, boolean indexed) {
        requireUnstarted("PE \"" + name + "\"");
        GroupSpec group = new GroupSpec(this, name, directory.size(), size, indexed);
        directory.add(group);
        return group;
    }

    private Metric metric(String name, Metric.Kind kind, int digits) {
        requireUnstarted("metric \"" + name + "\"");
        MetricSpec metric = new MetricSpec(this, metrics.size(), name, kind, digits);
        if (metrics.putIfAbsent(name, metric) != null) {
            throw new InputException("metric \"" + name + "\" is declared twice");
        }
        return metric;
    }
}
