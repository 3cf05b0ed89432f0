package dev.nudge;

import dev.nudge.engine.Engine;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.EndTime;
import dev.nudge.engine.state.FreshScenario;
import java.time.Duration;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;

/**
 * A scenario and the way to run it. It is immutable: each setter returns a new simulation.
 *
 * <pre>{@code
 * Result result = Simulation.of(new Shop()).set("latency", 20).until(1_000_000).run();
 * }</pre>
 *
 * <p>To use more than the reference executor, the JVM needs {@code --add-opens java.base/java.lang=ALL-UNNAMED
 * --add-opens java.base/jdk.internal.misc=ALL-UNNAMED --enable-native-access=ALL-UNNAMED}.
 */
public final class Simulation {
    private final Scenario scenario;
    private final Settings settings;

    private Simulation(Scenario scenario, Settings settings) {
        this.scenario = scenario;
        this.settings = settings;
    }

    /** A simulation with seed 1, the model's own end time, and everything else chosen automatically. */
    public static Simulation of(Scenario scenario) {
        return new Simulation(scenario, Settings.DEFAULTS);
    }

    /**
     * As {@link #of(Scenario)}, with a new scenario object for each run: {@code Simulation.of(Shop::new)}. A scenario
     * that keeps state in its fields needs this to be run twice, swept or verified. The supplier may be called on several
     * threads at once, and more often than there are runs.
     */
    public static Simulation of(Supplier<? extends Scenario> scenarios) {
        return of(new FreshScenario(scenarios));
    }

    /** Sets a parameter of the model to the text of a value. */
    public Simulation set(String name, Object value) {
        return with(settings.withParameter(name, value.toString()));
    }

    /** Ends the run at a time in ticks: exactly the events before it happen. */
    public Simulation until(long ticks) {
        return with(settings.withUntil(new EndTime.Ticks(ticks)));
    }

    /** Ends the run at a time, in a model that has named its {@linkplain Model#tick tick}. */
    public Simulation until(Duration time) {
        return with(settings.withUntil(new EndTime.Elapsed(time)));
    }

    /** Sets the seed of all random streams. */
    public Simulation seed(long seed) {
        return with(settings.withSeed(seed));
    }

    /** Uses exactly this many workers, also above the number of cores. */
    public Simulation workers(int workers) {
        return with(settings.withWorkers(workers));
    }

    /** Sets the synchronisation protocol. */
    public Simulation protocol(Protocol protocol) {
        return with(settings.withProtocol(protocol));
    }

    /** Sets the flush barrier. */
    public Simulation barrier(Protocol.Barrier barrier) {
        return with(settings.withBarrier(barrier));
    }

    /** Sets how {@link Protocol#WINDOW} bounds its steps. */
    public Simulation bounds(Protocol.Bounds bounds) {
        return with(settings.withBounds(bounds));
    }

    /** Cuts the model into this many partitions, or as many as its zero latencies allow. */
    public Simulation partitions(int partitions) {
        return with(settings.withPartitions(partitions));
    }

    /** Gives each PE a partition of its own, except that PEs joined by zero latency share one. */
    public Simulation partitionPerPe() {
        return partitions(Settings.PER_PE);
    }

    /** With {@code false}, protocols creep across idle gaps as in the textbooks instead of jumping them. */
    public Simulation jumps(boolean jumps) {
        return with(settings.withJumps(jumps));
    }

    /** Reports the fraction of the end time reached, several times a second, on the thread that called {@link #run}. */
    public Simulation onProgress(DoubleConsumer listener) {
        return with(settings.withProgress(progress -> progress.fraction().ifPresent(listener)));
    }

    /**
     * Builds the model and runs it.
     *
     * @throws InputException if a setting, a parameter or the wiring is wrong
     * @throws ModelException if model code fails
     * @throws DeadlockException if a process waits for what can never come
     * @throws java.util.concurrent.CancellationException if this thread is interrupted, which it stays
     */
    public Result run() {
        return Engine.run(scenario, settings);
    }

    Scenario scenario() {
        return scenario;
    }

    Settings settings() {
        return settings;
    }

    private Simulation with(Settings changed) {
        return new Simulation(scenario, changed);
    }
}
