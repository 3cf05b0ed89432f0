package dev.nudge.engine;

import dev.nudge.Measurement;
import dev.nudge.Result;
import dev.nudge.engine.activity.resource.Statistics;
import dev.nudge.engine.run.Executor;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.metrics.Accumulator;
import dev.nudge.engine.run.metrics.Rounding;
import dev.nudge.engine.run.metrics.SteadyState;
import dev.nudge.engine.run.metrics.WorkerTotals;
import dev.nudge.engine.run.result.Counter;
import dev.nudge.engine.run.result.PhaseReport;
import dev.nudge.engine.run.result.RunReport;
import dev.nudge.engine.spec.MetricSpec;
import dev.nudge.engine.spec.ModelSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Merges the workers' totals and computes the model's outputs. */
final class Results {
    private Results() {}

    static RunReport gather(Run run, Map<String, Object> parameters, List<PhaseReport> phases, Executor.Summary how) {
        ModelSpec modelSpec = run.modelSpec();
        Map<String, Long> counters = PhaseReport.sum(phases);
        Map<String, Object> outputs = new LinkedHashMap<>();
        OptionalLong endOfWork = Engine.guarded("finding the end of the work", run.endTime(), () -> endOfWork(run));
        boolean cutShort = run.cutShort() && endOfWork.isEmpty();
        Map<String, Measurement> metrics = measure(run, endOfWork, outputs);
        Rounding.warning(run.workerTotals(), modelSpec.timeScale()).ifPresent(modelSpec::warn);
        if (cutShort && modelSpec.expectsSteadyState()) {
            // A run that ends by itself does a finite job, and is not expected to reach a steady state.
            List<MetricSpec> specs = new ArrayList<>(modelSpec.metrics());
            specs.addAll(Statistics.of(run).expectedToSettle());
            SteadyState.warnings(specs, metrics, run.until(), modelSpec.timeScale())
                    .forEach(modelSpec::warn);
        }
        Supplier<RunReport> soFar = () -> new RunReport(
                counters.getOrDefault(Counter.READS.key(), 0L),
                endOfWork.orElse(run.endTime()),
                modelSpec.measuredFrom(),
                run.until(),
                cutShort,
                run.workerTotals().stream().mapToLong(WorkerTotals::digest).sum(),
                Collections.unmodifiableMap(outputs),
                metrics,
                parameters,
                run.settings().seed(),
                modelSpec.timeScale().unit(),
                modelSpec.timeScale().ticksPerUnit(),
                modelSpec.warnings(),
                how.workers(),
                how.partitions(),
                how.protocol(),
                how.choices(),
                phases.stream().mapToDouble(Result.Phase::wallSeconds).sum(),
                counters,
                List.copyOf(phases),
                how.workerTimes(),
                how.holdUps());
        RunReport view = soFar.get();
        modelSpec
                .outputs()
                .forEach((name, output) -> outputs.put(
                        name,
                        Engine.guarded("output \"" + name + "\"", run.endTime(), () -> plain(output.apply(view)))));
        // Outputs may have added warnings.
        return soFar.get();
    }

    private static OptionalLong endOfWork(Run run) {
        OptionalLong end = run.modelSpec().endOfWork();
        if (end.isPresent() && (end.getAsLong() < 0 || end.getAsLong() > run.endTime())) {
            throw new IllegalArgumentException(
                    "it gave the time " + end.getAsLong() + ", but the run went from 0 to " + run.endTime());
        }
        return end;
    }

    /** The model's metrics and then those of its resources, whose utilizations it adds to the outputs. */
    private static Map<String, Measurement> measure(Run run, OptionalLong endOfWork, Map<String, Object> outputs) {
        long endOfRun = run.measuredUntil();
        Function<Accumulator, Measurement> measure = total -> total.measure(endOfWork.orElse(endOfRun), endOfRun);
        Map<String, Measurement> metrics = new LinkedHashMap<>();
        for (MetricSpec metric : run.modelSpec().metrics()) {
            Accumulator total = new Accumulator(metric);
            run.workerTotals().forEach(totals -> totals.addTo(total, metric));
            metrics.put(metric.name(), measure.apply(total));
        }
        Statistics.of(run).report(measure, metrics, outputs);
        return Collections.unmodifiableMap(metrics);
    }

    /** An immutable copy in the few types that results hold. */
    private static Object plain(@Nullable Object value) {
        return switch (value) {
            case null -> throw new IllegalArgumentException("an output cannot be null");
            case String text -> text;
            case Boolean flag -> flag;
            case Long _, Integer _, Short _, Byte _ -> Long.valueOf(((Number) value).longValue());
            case Number real -> Double.valueOf(real.doubleValue());
            case int[] values -> Arrays.stream(values).asLongStream().boxed().toList();
            case long[] values -> Arrays.stream(values).boxed().toList();
            case double[] values -> Arrays.stream(values).boxed().toList();
            case Object[] values -> plain(Arrays.asList(values));
            case Collection<?> values -> values.stream().map(Results::plain).toList();
            case Map<?, ?> values -> {
                Map<String, Object> copy = new LinkedHashMap<>();
                values.forEach((key, member) -> copy.put(String.valueOf(key), plain(member)));
                yield Collections.unmodifiableMap(copy);
            }
            default ->
                throw new IllegalArgumentException("an output is a number, a string, a boolean, an array, a list or a"
                        + " map, but got a " + value.getClass().getName());
        };
    }
}
