package dev.nudge.proof;

import dev.nudge.DeadlockException;
import dev.nudge.Protocol;
import dev.nudge.Result;
import dev.nudge.Scenario;
import dev.nudge.engine.Engine;
import dev.nudge.engine.run.settings.Settings;
import java.util.List;

/** All of a run that must never vary: its result, or the words of its deadlock. */
public record Answer(List<Object> parts) {
    public static Answer of(Scenario scenario, Settings settings) {
        try {
            return of(Engine.run(scenario, settings));
        } catch (DeadlockException deadlock) {
            return of(deadlock);
        }
    }

    public static Answer of(DeadlockException deadlock) {
        return new Answer(List.of(deadlock.getMessage()));
    }

    public static Answer of(Result result) {
        return new Answer(List.of(
                result.digest(),
                result.events(),
                result.endTime(),
                result.measuredUntil(),
                result.cutShort(),
                result.warnings(),
                result.metrics(),
                result.outputs()));
    }

    public Answer withoutDigest() {
        return parts.size() == 1 ? this : new Answer(parts.subList(1, parts.size()));
    }

    public static Answer reference(Scenario scenario) {
        return of(scenario, Settings.DEFAULTS.withProtocol(Protocol.SEQUENTIAL));
    }
}
