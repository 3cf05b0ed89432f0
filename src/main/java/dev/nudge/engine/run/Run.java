package dev.nudge.engine.run;

import dev.nudge.engine.run.failure.StopSignal;
import dev.nudge.engine.run.metrics.WorkerTotals;
import dev.nudge.engine.run.settings.Progress;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.ModelSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

/** What outlives a phase: each PE's random state and counts, the workers' totals, and the stop signal. */
public final class Run {
    private final PeStates states;

    /** The PEs seen near the limit of zero-delay hops. */
    public final Set<Integer> spinning = new ConcurrentSkipListSet<>();

    private final ModelSpec modelSpec;
    private final Settings settings;
    private final StopCondition stopCondition = new StopCondition(this);
    private final Map<Class<?>, Object> shared = new ConcurrentHashMap<>();
    private long until;
    private final List<WorkerTotals> workerTotals = new ArrayList<>();
    private final StopSignal stopSignal;
    private volatile Supplier<Progress> progress;

    public Run(ModelSpec modelSpec, Settings settings) {
        this.modelSpec = modelSpec;
        this.settings = settings;
        this.stopSignal = new StopSignal(modelSpec.directory());
        long end = modelSpec.endTime(settings.until());
        this.until = end;
        this.progress = () -> new Progress(0, end, 0);
        this.states = new PeStates(modelSpec.directory(), settings.seed());
    }

    public PeStates states() {
        return states;
    }

    public ModelSpec modelSpec() {
        return modelSpec;
    }

    public Settings settings() {
        return settings;
    }

    /** The end time. It falls to the time of the stop if the stop condition ends the run. */
    public long until() {
        return until;
    }

    public StopCondition stopCondition() {
        return stopCondition;
    }

    /** The run's one object of a class from a later package, which the first call makes. */
    public <T> T shared(Class<T> type, Function<Run, T> maker) {
        Object known = shared.get(type);
        return type.cast(known != null ? known : shared.computeIfAbsent(type, _ -> maker.apply(this)));
    }

    void endAt(long time) {
        until = time;
        totals(0).markCutShort();
    }

    public long deliveriesTo(int pe) {
        return states.deliveriesTo(pe);
    }

    /** The deliveries to all PEs so far, to be read while no worker runs. */
    public long deliveries() {
        return states.deliveries();
    }

    /** The totals that a worker writes. */
    public synchronized WorkerTotals totals(int worker) {
        while (workerTotals.size() <= worker) {
            workerTotals.add(new WorkerTotals(modelSpec.metrics().size()));
        }
        return workerTotals.get(worker);
    }

    /** All the totals, to be read while no worker runs. */
    public synchronized List<WorkerTotals> workerTotals() {
        return List.copyOf(workerTotals);
    }

    /** The latest time that any settled PE has reached. */
    public long endTime() {
        return latest(WorkerTotals::endTime);
    }

    /** The time at which the run was cut short, or else the latest that it reached. */
    public long measuredUntil() {
        return cutShort() ? until : endTime();
    }

    /** See {@link WorkerTotals#noteDue}. */
    long latestDue() {
        return latest(WorkerTotals::latestDue);
    }

    /** See {@link WorkerTotals#noteClock}. */
    long latestClock() {
        return latest(WorkerTotals::latestClock);
    }

    /** Whether anything was due at or after the end time. */
    public boolean cutShort() {
        return workerTotals().stream().anyMatch(WorkerTotals::cutShort);
    }

    public StopSignal stopSignal() {
        return stopSignal;
    }

    public boolean stopped() {
        return stopSignal.failure() != null;
    }

    public Progress progress() {
        return progress.get();
    }

    public void reportProgressWith(Supplier<Progress> source) {
        progress = source;
    }

    private synchronized long latest(ToLongFunction<WorkerTotals> time) {
        long latest = 0;
        for (WorkerTotals totals : workerTotals) {
            latest = Math.max(latest, time.applyAsLong(totals));
        }
        return latest;
    }
}
