package dev.nudge.tools.verify;

import dev.nudge.DeadlockException;
import dev.nudge.ModelException;
import dev.nudge.Result;
import dev.nudge.Scenario;
import dev.nudge.SimulationException;
import dev.nudge.engine.Engine;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.state.Snapshot;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** How a run ended: with a result, or else with a failure of the model's. */
record Outcome(Optional<Result> result, Optional<SimulationException> failure) {
    static Outcome of(Scenario scenario, Settings settings) {
        try {
            return new Outcome(Optional.of(Engine.run(scenario, settings)), Optional.empty());
        } catch (ModelException | DeadlockException failure) {
            return new Outcome(Optional.empty(), Optional.of(failure));
        }
    }

    long events() {
        return result.map(Result::events).orElse(0L);
    }

    long digest() {
        return result.map(Result::digest).orElse(0L);
    }

    /** Whether model code threw, which stops the other PEs wherever they happen to be. */
    boolean threw() {
        return failure.filter(ModelException.class::isInstance).isPresent();
    }

    /** The first part in which a trial's outcome is not the same as this one. */
    Optional<Difference> differenceFrom(Outcome trial) {
        if (threw() && trial.failure.isPresent()) {
            // Of two PEs that both fail, either may be first.
            return Optional.empty();
        }
        Map<String, Object> actual = trial.parts();
        long time = result.map(Result::endTime).orElse(0L);
        return parts().entrySet().stream()
                .filter(part -> !part.getValue().equals(actual.get(part.getKey())))
                .findFirst()
                .map(part -> new Difference(
                        part.getKey(),
                        time,
                        Snapshot.of(part.getValue().toString()),
                        Snapshot.of(String.valueOf(actual.get(part.getKey())))));
    }

    /** All that must be the same at the end, by name. */
    private Map<String, Object> parts() {
        Map<String, Object> parts = new LinkedHashMap<>();
        parts.put("the outcome", failure.map(Throwable::getMessage).orElse("a result"));
        result.ifPresent(found -> {
            found.outputs().forEach((name, value) -> parts.put("output \"" + name + "\"", String.valueOf(value)));
            found.metrics().forEach((name, value) -> parts.put("metric \"" + name + "\"", value));
            parts.put("the warnings", found.warnings());
            parts.put("the end time", found.endTime());
            parts.put("the digest", HexFormat.of().toHexDigits(found.digest()));
        });
        return parts;
    }
}
