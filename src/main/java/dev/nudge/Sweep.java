package dev.nudge;

import dev.nudge.engine.state.FreshScenario;
import dev.nudge.store.Fingerprint;
import dev.nudge.sweep.Axis;
import dev.nudge.sweep.Experiment;
import dev.nudge.sweep.Grid;
import dev.nudge.sweep.LocalSweep;
import dev.nudge.sweep.Precision;
import dev.nudge.sweep.SavedSweep;
import dev.nudge.sweep.outcome.ConfidenceInterval;
import dev.nudge.sweep.outcome.PointSummary;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * Many runs of a simulation: every combination of some parameters' values, several times each with different seeds. It
 * is immutable: each setter returns a new sweep.
 *
 * <pre>{@code
 * List<Sweep.Point> points = Sweep.of(Simulation.of(new Shop()).until(1_000_000))
 *         .vary("latency", 10, 50, 250)
 *         .replications(20)
 *         .run(Path.of("shop-sweep"));
 * Sweep.Estimate waiting = points.getFirst().estimate("metrics.waiting");
 * }</pre>
 *
 * <p>Each replication's seed is derived from the simulation's, and is the same at every point. The results do not
 * depend on how the runs were spread over the cores. If the scenario keeps state in its fields, give each run its own with
 * {@code Simulation.of(Shop::new)}: runs that change a shared one get a warning.
 */
public final class Sweep {
    private final Simulation simulation;
    private final Grid grid;
    private final List<Path> inputs;
    private final LocalSweep local;

    private Sweep(Simulation simulation, Grid grid, List<Path> inputs, LocalSweep local) {
        this.simulation = simulation;
        this.grid = grid;
        this.inputs = inputs;
        this.local = local;
    }

    /** A sweep of one point and one replication, on all usable cores. */
    public static Sweep of(Simulation simulation) {
        return new Sweep(simulation, new Grid(List.of(), 1), List.of(), LocalSweep.onAllCores());
    }

    /** Varies a parameter over the texts of some values. The parameter named last changes fastest. */
    public Sweep vary(String name, Object... values) {
        return vary(name, Arrays.asList(values));
    }

    /** As {@link #vary(String, Object...)}. */
    public Sweep vary(String name, Collection<?> values) {
        Axis axis = new Axis(name, values.stream().map(Object::toString).toList());
        return new Sweep(simulation, grid.with(axis), inputs, local);
    }

    /** Sets the number of runs at each point. An interval needs at least two. */
    public Sweep replications(int replications) {
        return new Sweep(simulation, new Grid(grid.axes(), replications, grid.precision()), inputs, local);
    }

    /**
     * Replicates each point until half the 95% interval of one result is within a share of its mean, or up to a cap. It
     * starts with 10 replications, or with as many as {@link #replications} sets if that is above 1. A point
     * that misses the precision, or whose runs put it in doubt, says so in its {@link Point#warnings}.
     *
     * @param of one of the {@linkplain Run#values values}, or a percentile such as {@code metrics.waiting.p99}
     */
    public Sweep precision(double share, String of, int mostReplications) {
        return new Sweep(simulation, grid.with(new Precision(share, of, mostReplications)), inputs, local);
    }

    /** Limits the cores that the runs share. */
    public Sweep cores(int cores) {
        return new Sweep(simulation, grid, inputs, local.withCores(cores));
    }

    /**
     * Names the files that the model is made from, so that {@link #run(Path)} refuses to resume after one has changed.
     * Without any, it repeats the quickest saved run, if that took under ten seconds, and compares the results.
     */
    public Sweep inputs(Path... files) {
        return new Sweep(simulation, grid, List.of(files), local);
    }

    /** Reports the fraction of the runs finished, several times a second, on the thread that called {@code run}. */
    public Sweep onProgress(DoubleConsumer listener) {
        return new Sweep(
                simulation, grid, inputs, local.withProgress((done, all) -> listener.accept((double) done / all)));
    }

    /**
     * Does every run, and saves nothing. A run that fails is part of the result, and the rest go on.
     *
     * @throws InputException if the settings are wrong at every point
     * @throws java.util.concurrent.CancellationException if this thread is interrupted, which it stays
     */
    public List<Point> run() {
        return carryOut(local::run);
    }

    /**
     * As {@link #run()}, but saves each run to a folder as it ends, skips those already there, and finally writes
     * {@code runs.csv}, {@code summary.csv} and {@code timings.csv}. A saved sweep may grow by values and replications.
     *
     * @throws InputException also if the folder holds other results
     * @throws java.io.UncheckedIOException if the disk is full
     */
    public List<Point> run(Path folder) {
        return carryOut(experiment -> local.run(experiment, folder));
    }

    private List<Point> carryOut(Function<Experiment, SavedSweep> runner) {
        Experiment experiment = experiment();
        SavedSweep sweep = runner.apply(experiment);
        Stream.concat(experiment.sharedStateWarning().stream(), sweep.noteOnCorrectedRuns().stream())
                .forEach(warning -> System.getLogger("dev.nudge").log(System.Logger.Level.WARNING, warning));
        return sweep.points().stream()
                .<Point>map(point -> new PointView(point, grid.precision()))
                .toList();
    }

    private Experiment experiment() {
        Class<?> type = FreshScenario.instanceOf(simulation.scenario()).getClass();
        // A lambda's own name differs from one JVM to the next.
        String model = (type.isHidden() ? type.getNestHost() : type).getName();
        return new Experiment(model, simulation.scenario(), simulation.settings(), grid, Fingerprint.of(inputs));
    }

    /** One combination of values, and what its runs came to. Runs that failed count in no statistic. */
    public interface Point {
        /** The text of each varied parameter's value. */
        Map<String, String> parameters();

        /** The runs, in the order of their replications. */
        List<Run> runs();

        /** An estimate of each of the {@linkplain Run#values values} that is a number or a boolean. */
        Map<String, Estimate> estimates();

        /**
         * The estimate of a name, which may also be a percentile such as {@code metrics.waiting.p99}. That is taken over
         * all the runs' values together. It is an error if there is none.
         */
        Estimate estimate(String name);

        /** A histogram metric's recorded values, merged over the runs. It is an error if there is no such metric. */
        Histogram histogram(String metric);

        /**
         * A sentence for each kind of warning that its runs gave, which says in how many of them. There is also one if a
         * {@linkplain Sweep#precision precision} was not met, and one if some runs were saved without their warnings.
         */
        default List<String> warnings() {
            return List.of();
        }
    }

    /** One run of a sweep. */
    public interface Run {
        /** Counted from 1. */
        int replication();

        /** The seed with which {@link Simulation#run} repeats it. */
        long seed();

        /** Why it gave no result, if it gave none. */
        Optional<String> failure();

        /** See {@link Result#digest}. It is 0 after a failure. */
        long digest();

        /**
         * Its results by name: {@code events}, {@code endTime}, the outputs, with nested ones as {@code a.b} and {@code
         * a[0]}, and {@code metrics.NAME}: a counter's total or another metric's mean, with ticks in the model's unit.
         */
        Map<String, Object> values();

        /** See {@link Result#warnings}. A run that an earlier release saved has one, which says that they are unknown. */
        default List<String> warnings() {
            return List.of();
        }
    }

    /** A mean over replications, with its 95% confidence interval from Student's t distribution, widened for
     * the result that a {@linkplain Sweep#precision precision} applies to. For a percentile, {@link #mean} is the percentile. */
    public interface Estimate {
        /** The number of runs that had a value. A NaN, such as the mean of nothing, is none. */
        int count();

        /** The mean of their values, or NaN if there are none. */
        double mean();

        /** The interval's lower end, or NaN with fewer than two values. */
        double low();

        /** The interval's upper end, or NaN with fewer than two values. */
        double high();
    }

    private record PointView(PointSummary summary, @Nullable Precision precision) implements Point {
        @Override
        public Map<String, String> parameters() {
            return summary.parameters();
        }

        @Override
        public List<Run> runs() {
            return summary.runs().stream()
                    .<Run>map(run -> new RunView(
                            run.replication(),
                            run.seed(),
                            run.failure(),
                            run.digest(),
                            run.values(),
                            run.warningsToShow()))
                    .toList();
        }

        @Override
        public Map<String, Estimate> estimates() {
            Map<String, Estimate> estimates = new LinkedHashMap<>();
            summary.estimates().keySet().forEach(name -> estimates.put(name, estimate(name)));
            return Collections.unmodifiableMap(estimates);
        }

        @Override
        public Estimate estimate(String name) {
            ConfidenceInterval interval = summary.estimate(name);
            return new EstimateView(interval.count(), interval.mean(), interval.low(), interval.high());
        }

        @Override
        public Histogram histogram(String metric) {
            return summary.histogram(metric);
        }

        @Override
        public List<String> warnings() {
            Optional<String> missed = Optional.ofNullable(precision).flatMap(rule -> rule.whyNotMetBy(summary.runs()));
            return Stream.concat(summary.warnings().stream(), missed.stream()).toList();
        }

        @Override
        public String toString() {
            return summary.toString();
        }
    }

    private record RunView(
            int replication,
            long seed,
            Optional<String> failure,
            long digest,
            Map<String, Object> values,
            List<String> warnings)
            implements Run {}

    private record EstimateView(int count, double mean, double low, double high) implements Estimate {}
}
