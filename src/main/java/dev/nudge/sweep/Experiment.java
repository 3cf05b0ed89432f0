package dev.nudge.sweep;

import dev.nudge.DeadlockException;
import dev.nudge.InputException;
import dev.nudge.Metric;
import dev.nudge.ModelException;
import dev.nudge.Protocol;
import dev.nudge.Result;
import dev.nudge.Scenario;
import dev.nudge.SimulationException;
import dev.nudge.engine.Engine;
import dev.nudge.engine.run.failure.HeapExhaustion;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.Arguments;
import dev.nudge.engine.spec.EndTime;
import dev.nudge.engine.spec.ModelSpec;
import dev.nudge.store.Fingerprint;
import dev.nudge.sweep.outcome.Outcome;
import dev.nudge.sweep.outcome.Outcome.Revision;
import dev.nudge.sweep.outcome.Outcome.Status;
import dev.nudge.sweep.outcome.Outcome.Timing;
import dev.nudge.sweep.outcome.RunValues;
import dev.nudge.sweep.outcome.StoredHistogram;
import dev.nudge.sweep.outcome.Warnings;
import dev.nudge.text.Keywords;
import java.io.File;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A plan with the scenario that can carry it out, one run at a time. */
public final class Experiment {
    private final Scenario scenario;
    private final Settings settings;
    private final SweepPlan plan;
    private final boolean knowsItsSources;
    private final SharedStateCheck sharedState;

    public Experiment(String model, Scenario scenario, Settings settings, Grid grid, List<Fingerprint> files) {
        for (String name : grid.names()) {
            if (settings.parameters().containsKey(name)) {
                throw new InputException("\"" + name + "\" is both set and varied");
            }
        }
        this.scenario = scenario;
        this.sharedState = new SharedStateCheck(scenario);
        this.settings = settings.withProgress(ofOneRun -> {});
        this.knowsItsSources = !files.isEmpty();
        Set<Fingerprint> all = new LinkedHashSet<>(files);
        // A library's caller can see each build, so the model is built for this only if it was given a file.
        Stream<Settings> uses = eachValue(settings, grid).filter(Experiment::namesAFile);
        all.addAll(Fingerprint.of(Engine.parameterFiles(scenario, uses)));
        this.plan = new SweepPlan(
                model, List.copyOf(all), settings.seed(), text(settings.until()), settings.parameters(), grid);
    }

    /** The settings of the grid's first point, and of each point that differs from it in one value. */
    private static Stream<Settings> eachValue(Settings settings, Grid grid) {
        Settings first = grid.axes().stream()
                .reduce(
                        settings,
                        (all, axis) ->
                                all.withParameter(axis.name(), axis.values().getFirst()),
                        (a, _) -> a);
        return Stream.concat(
                Stream.of(first),
                grid.axes().stream()
                        .flatMap(axis ->
                                axis.values().stream().skip(1).map(value -> first.withParameter(axis.name(), value))));
    }

    private static boolean namesAFile(Settings settings) {
        return settings.parameters().values().stream().anyMatch(value -> new File(value).isFile());
    }

    /** Whether the fingerprints cover the model's own code or description, and not only its parameters' files. */
    boolean knowsItsSources() {
        return knowsItsSources;
    }

    public SweepPlan plan() {
        return plan;
    }

    /** A warning, if the runs so far have changed something that they share. */
    public Optional<String> sharedStateWarning() {
        return sharedState.warning();
    }

    /** The cores that one run needs at least. */
    int coresPerRun() {
        return settings.protocol() == Protocol.SEQUENTIAL ? 1 : Math.max(1, settings.workers());
    }

    /** Fails if no point can even be built, as after a mistyped name. One bad point is only a failed run. */
    void requireRunnable() {
        List<InputException> refusals = new ArrayList<>();
        for (List<String> point : plan.grid().points()) {
            requireUninterrupted();
            try {
                Engine.check(scenario, settingsOf(new RunKey(point, 1)));
                return;
            } catch (InputException refusal) {
                if (refusals.isEmpty()) {
                    refusals.add(refusal);
                }
            } catch (SimulationException modelsFault) {
                return;
            }
        }
        throw refusals.getFirst();
    }

    /**
     * Builds the model at every point, before any run, and returns its warnings. The points of a sweep that is already
     * in the folder may be invalid, since a saved sweep cannot shrink and must still resume.
     *
     * @throws InputException if the model refuses the values of any other point
     */
    public Set<String> checkEveryPoint(Path folder) {
        Set<List<String>> saved = SweepFolder.savedPoints(folder);
        Set<String> warnings = new LinkedHashSet<>();
        for (List<String> point : plan.grid().points()) {
            requireUninterrupted();
            try {
                warnings.addAll(build(point).warnings());
            } catch (InputException refusal) {
                if (!saved.contains(point)) {
                    String where = point.isEmpty() ? "" : " (at " + plan.grid().parameters(point) + ")";
                    throw new InputException(refusal.getMessage() + where, refusal);
                }
            } catch (RuntimeException | AssertionError | LinkageError | VirtualMachineError modelsFault) {
                // The point's runs will fail in the same way, and record why.
            }
        }
        return warnings;
    }

    /** The ticks in the model's unit at a point; empty if the model cannot be built there. */
    Optional<Long> ticksPerUnit(List<String> point) {
        try {
            return Optional.of(build(point).timeScale().ticksPerUnit());
        } catch (RuntimeException reportedByTheRun) {
            return Optional.empty();
        }
    }

    private ModelSpec build(List<String> point) {
        Settings run = settingsOf(new RunKey(point, 1));
        ModelSpec model = new ModelSpec();
        Arguments arguments = new Arguments(run.parameters());
        scenario.build(model, arguments);
        arguments.requireAllRead();
        model.seal().retire();
        model.endTime(run.until());
        return model;
    }

    /**
     * Runs once, on at most so many cores unless the settings ask for more.
     *
     * @throws CancellationException if this thread is interrupted
     */
    Outcome run(RunKey key, int cores) {
        Outcome outcome = attempt(key, cores);
        // If two PEs fail on different workers, either may be first. One worker always names the same one.
        boolean raced = outcome.status() == Status.FAILED && cores > 1 && settings.workers() == Settings.AUTO;
        return raced ? attempt(key, 1) : outcome;
    }

    private Outcome attempt(RunKey key, int cores) {
        long began = System.nanoTime();
        try {
            sharedState.beforeRun();
            return succeeded(key, Engine.run(scenario, settingsOf(key).withCores(cores)), began);
        } catch (RuntimeException | Error thrown) {
            // An interrupt can make model code fail in any way, and none of them is the run's result.
            requireUninterrupted();
            return failed(key, thrown, began);
        }
    }

    private Settings settingsOf(RunKey key) {
        Settings run = settings.withSeed(plan.seedOf(key.replication()));
        for (Map.Entry<String, String> varied :
                plan.grid().parameters(key.values()).entrySet()) {
            run = run.withParameter(varied.getKey(), varied.getValue());
        }
        return run;
    }

    private Outcome succeeded(RunKey key, Result result, long began) {
        Map<String, StoredHistogram> distributions = new LinkedHashMap<>();
        result.metrics().forEach((name, metric) -> {
            if (metric.kind() == Metric.Kind.HISTOGRAM) {
                distributions.put(name, StoredHistogram.of(metric, result));
            }
        });
        String protocol = Keywords.of(result.protocol());
        Timing timing = new Timing(secondsSince(began), result.wallSeconds(), result.workers(), protocol);
        List<String> warnings = Stream.concat(sharedState.afterRun().stream(), result.warnings().stream())
                .toList();
        return new Outcome(
                key.values(),
                key.replication(),
                result.seed(),
                Status.OK,
                "",
                result.digest(),
                RunValues.of(result),
                distributions,
                timing,
                Warnings.toKeep(warnings),
                Revision.WITH_WARNINGS);
    }

    private Outcome failed(RunKey key, Throwable thrown, long began) {
        Status status = switch (thrown) {
            case DeadlockException _ -> Status.DEADLOCK;
            case ModelException _, InputException _ -> isCausedByTheJvm(thrown) ? Status.ABORTED : Status.FAILED;
            default -> Status.ABORTED;
        };
        String error = thrown instanceof SimulationException
                ? String.valueOf(thrown.getMessage())
                : thrown + (thrown.getCause() == null ? "" : ": " + thrown.getCause());
        Timing timing = new Timing(secondsSince(began), 0, 0, "");
        return new Outcome(
                key.values(),
                key.replication(),
                plan.seedOf(key.replication()),
                status,
                error,
                0,
                Map.of(),
                Map.of(),
                timing,
                List.of(),
                Revision.WITH_WARNINGS);
    }

    /** Another JVM may have more memory, or a class that this one lost for lack of it. */
    private static boolean isCausedByTheJvm(Throwable failure) {
        return HeapExhaustion.behind(failure) != null || failure.getCause() instanceof NoClassDefFoundError;
    }

    private static void requireUninterrupted() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("the sweep was interrupted");
        }
    }

    private static double secondsSince(long began) {
        return (System.nanoTime() - began) / 1e9;
    }

    private static String text(@Nullable EndTime until) {
        return switch (until) {
            case null -> "";
            case EndTime.Ticks(long ticks) -> ticks + " ticks";
            case EndTime.Units(BigDecimal amount) -> amount.stripTrailingZeros().toPlainString();
            case EndTime.Elapsed(Duration duration) -> duration.toString();
        };
    }
}
