package dev.nudge.engine;

import dev.nudge.ModelException;
import dev.nudge.Scenario;
import dev.nudge.SimulationException;
import dev.nudge.blueprint.Arguments;
import dev.nudge.blueprint.Blueprint;
import dev.nudge.blueprint.Wiring;
import dev.nudge.platform.Reserve;
import dev.nudge.run.Executor;
import dev.nudge.run.Observer;
import dev.nudge.run.PhaseReport;
import dev.nudge.run.Run;
import dev.nudge.run.RunReport;
import dev.nudge.run.Settings;
import dev.nudge.run.Shortage;
import dev.nudge.run.SourceLine;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One run, from scenario to result. */
public final class Engine {
    private final Run run;
    private final Executor executor;
    private final List<PhaseReport> phases = new ArrayList<>();

    private Engine(Run run) {
        this.run = run;
        this.executor = Executors.of(run);
    }

    /** See {@link dev.nudge.Simulation#run}. */
    public static RunReport run(Scenario scenario, Settings settings) {
        try {
            Reserve.keep();
            return buildAndRun(scenario, settings);
        } catch (OutOfMemoryError full) {
            Reserve.releaseAll();
            throw new ModelException("out of memory; the JVM needs a larger heap (-Xmx)", null, 0, full);
        }
    }

    private static RunReport buildAndRun(Scenario scenario, Settings settings) {
        Blueprint blueprint = new Blueprint();
        Arguments arguments = new Arguments(settings.parameters());
        Wiring first = build(scenario, blueprint, arguments);
        Engine engine = new Engine(guarded("building the model", 0, () -> new Run(blueprint, settings)));
        Supervisor.oversee(engine.run, () -> engine.runPhases(first), engine.executor::close);
        return Results.gather(engine.run, arguments.values(), engine.phases, engine.executor.summary());
    }

    /** Builds the model without running it, which checks the settings, and returns the value of every parameter. */
    public static Map<String, Object> check(Scenario scenario, Settings settings) {
        Blueprint blueprint = new Blueprint();
        Arguments arguments = new Arguments(settings.parameters());
        build(scenario, blueprint, arguments).retire();
        blueprint.endTime(settings.until());
        return arguments.values();
    }

    /** Calls model code that belongs to no PE, and names the activity if it throws. */
    static <T extends @Nullable Object> T guarded(String activity, long time, Supplier<T> code) {
        try {
            return code.get();
        } catch (SimulationException explained) {
            throw explained;
        } catch (RuntimeException | AssertionError | LinkageError | VirtualMachineError thrown) {
            if (Shortage.behind(thrown) != null) {
                Reserve.releaseAll();
            }
            throw new ModelException(
                    activity + " failed: " + thrown + SourceLine.in(thrown.getStackTrace()), null, time, thrown);
        }
    }

    private static Wiring build(Scenario scenario, Blueprint blueprint, Arguments arguments) {
        return guarded("building the model", 0, () -> {
            scenario.build(blueprint, arguments);
            arguments.requireAllRead();
            return blueprint.seal();
        });
    }

    private void runPhases(Wiring first) {
        for (Wiring wiring = first; wiring != null; wiring = after(wiring)) {
            PhaseReport report = new PhaseReport(run, wiring);
            long start = run.endTime();
            Observer observer = run.settings().observer();
            if (observer != null) {
                observer.phaseStarted(wiring, start);
            }
            try {
                if (start < run.until()) {
                    executor.run(wiring, start, report);
                }
            } finally {
                wiring.retire();
            }
            report.close(run);
            phases.add(report);
        }
    }

    private @Nullable Wiring after(Wiring finished) {
        if (run.stopped() || run.cutShort() || run.until() == 0) {
            return null;
        }
        return guarded(
                "describing what follows phase \"" + finished.name() + "\"",
                run.endTime(),
                () -> run.blueprint().after(finished));
    }
}
