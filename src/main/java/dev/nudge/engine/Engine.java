package dev.nudge.engine;

import dev.nudge.ModelException;
import dev.nudge.Scenario;
import dev.nudge.SimulationException;
import dev.nudge.engine.activity.Agendas;
import dev.nudge.engine.activity.resource.Statistics;
import dev.nudge.engine.platform.HeapReserve;
import dev.nudge.engine.run.Executor;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.failure.HeapExhaustion;
import dev.nudge.engine.run.failure.SourceLine;
import dev.nudge.engine.run.metrics.Accumulator;
import dev.nudge.engine.run.result.PhaseReport;
import dev.nudge.engine.run.result.RunReport;
import dev.nudge.engine.run.settings.Observer;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.Arguments;
import dev.nudge.engine.spec.MetricSpec;
import dev.nudge.engine.spec.ModelSpec;
import dev.nudge.engine.spec.Wiring;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run, from scenario to result. */
public final class Engine {
    private final Run run;
    private final Executor executor;
    private final List<PhaseReport> phases = new ArrayList<>();

    private boolean inPhase;

    private Engine(Run run) {
        this.run = run;
        this.executor = Executors.of(run);
        ModelSpec.Stop stop = run.modelSpec().stop();
        if (stop != null) {
            run.stopCondition()
                    .set(
                            stop.period(),
                            () -> guarded(
                                    "the stop condition",
                                    run.stopCondition().checkpoint(),
                                    stop.condition()::getAsBoolean));
        }
        run.modelSpec().measureWith(new MetricsAtRest());
    }

    /** See {@link dev.nudge.Simulation#run}. */
    public static RunReport run(Scenario scenario, Settings settings) {
        try {
            HeapReserve.keep();
            return buildAndRun(scenario, settings);
        } catch (OutOfMemoryError full) {
            HeapReserve.releaseAll();
            throw new ModelException("out of memory; the JVM needs a larger heap (-Xmx)", null, 0, full);
        }
    }

    private static RunReport buildAndRun(Scenario scenario, Settings settings) {
        ModelSpec modelSpec = new ModelSpec();
        Arguments arguments = new Arguments(settings.parameters());
        Wiring first = build(scenario, modelSpec, arguments);
        Engine engine = new Engine(guarded("building the model", 0, () -> new Run(modelSpec, settings)));
        Supervisor.supervise(engine.run, () -> engine.runPhases(first), engine.executor::close);
        return Results.gather(engine.run, arguments.values(), engine.phases, engine.executor.summary());
    }

    /** Builds the model without running it, which checks the settings, and returns the value of every parameter. */
    public static Map<String, Object> check(Scenario scenario, Settings settings) {
        ModelSpec modelSpec = new ModelSpec();
        Arguments arguments = new Arguments(settings.parameters());
        build(scenario, modelSpec, arguments).retire();
        modelSpec.endTime(settings.until());
        return arguments.values();
    }

    /** Builds the model under each of some settings, and returns the files that its parameters name, by path. */
    public static List<Path> parameterFiles(Scenario scenario, Stream<Settings> uses) {
        return uses.flatMap(settings -> {
                    Arguments arguments = new Arguments(settings.parameters());
                    try {
                        build(scenario, new ModelSpec(), arguments).retire();
                    } catch (SimulationException reportedByTheRun) {
                        // It read what it could.
                    }
                    return arguments.files().stream();
                })
                .distinct()
                .sorted()
                .toList();
    }

    /** Calls model code that belongs to no PE, and names the activity if it throws. */
    static <T extends @Nullable Object> T guarded(String activity, long time, Supplier<T> code) {
        try {
            return code.get();
        } catch (SimulationException explained) {
            throw explained;
        } catch (RuntimeException | AssertionError | LinkageError | VirtualMachineError thrown) {
            if (HeapExhaustion.behind(thrown) != null) {
                HeapReserve.releaseAll();
            }
            throw new ModelException(
                    activity + " failed: " + thrown + SourceLine.in(thrown.getStackTrace()), null, time, thrown);
        }
    }

    private static Wiring build(Scenario scenario, ModelSpec modelSpec, Arguments arguments) {
        return guarded("building the model", 0, () -> {
            scenario.build(modelSpec, arguments);
            arguments.requireAllRead();
            return modelSpec.seal();
        });
    }

    private void runPhases(Wiring first) {
        for (Wiring wiring = first; wiring != null; wiring = after(wiring)) {
            PhaseReport report = new PhaseReport(wiring, run::deliveriesTo);
            long start = run.endTime();
            Observer observer = run.settings().observer();
            if (observer != null) {
                observer.phaseStarted(wiring, start);
            }
            try {
                if (start < run.until()) {
                    beginPhase(start);
                    executor.run(wiring, start, report);
                }
            } finally {
                endPhase();
                wiring.retire();
            }
            report.close();
            phases.add(report);
        }
    }

    private void beginPhase(long start) {
        inPhase = true;
        run.stopCondition().beginPhase(start);
        Statistics.of(run).beginPhase(start);
    }

    /** Executors unwind their processes, which leaves the activities of handlers. */
    private void endPhase() {
        Agendas.of(run).endPhase();
        inPhase = false;
    }

    private @Nullable Wiring after(Wiring finished) {
        if (run.stopped() || run.cutShort() || run.until() == 0) {
            return null;
        }
        return guarded(
                "describing what follows phase \"" + finished.name() + "\"",
                run.endTime(),
                () -> run.modelSpec().after(finished));
    }

    private final class MetricsAtRest implements ModelSpec.MetricsSoFar {
        @Override
        public long total(MetricSpec metric) {
            return sumsOf(metric).total();
        }

        @Override
        public long count(MetricSpec metric) {
            return sumsOf(metric).count();
        }

        private Accumulator.Sums sumsOf(MetricSpec metric) {
            if (inPhase && !run.stopCondition().isBeingChecked()) {
                throw new IllegalStateException(
                        "it asked the model for metric \"" + metric.name()
                                + "\", which other PEs feed at other times; only a stop condition, or code between phases, may");
            }
            Accumulator.Sums sums = new Accumulator.Sums();
            run.workerTotals().forEach(totals -> totals.addSumsTo(sums, metric));
            return sums;
        }
    }
}
