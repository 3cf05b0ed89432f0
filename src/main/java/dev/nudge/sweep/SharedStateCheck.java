package dev.nudge.sweep;

import dev.nudge.Scenario;
import dev.nudge.engine.state.FreshScenario;
import dev.nudge.engine.state.LastingState;
import dev.nudge.engine.state.ModelClasses;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Notices that a sweep's runs change something that they all share, so that one run's result may depend on the others. */
final class SharedStateCheck {
    private static final List<String> OWN_PACKAGES = List.of("dev.nudge.models", "dev.nudge.tools");

    private final Scenario scenario;
    private @Nullable LastingState before;
    private @Nullable String warning;
    private int runs;

    SharedStateCheck(Scenario scenario) {
        this.scenario = scenario;
    }

    /** The model has been built by now, so what it loads only once is no change. Nudge's own models share only caches. */
    synchronized void beforeRun() {
        if (before == null
                && OWN_PACKAGES.stream().noneMatch(scenario.getClass().getName()::startsWith)) {
            before = new LastingState(
                    scenario,
                    ModelClasses.usedBy(FreshScenario.instanceOf(scenario).getClass()));
        }
    }

    /** The warning for a run that has ended. A look can cost more than a short run, so only runs 1, 2, 4, 8... take one. */
    synchronized Optional<String> afterRun() {
        if (warning == null && before != null && Integer.bitCount(++runs) == 1) {
            List<String> changed = before.changed();
            if (!changed.isEmpty()) {
                warning = "the runs share and change " + String.join(", ", changed)
                        + ", so one run's results may depend on the others. Keep state in the local variables of build, or"
                        + " in fields that are not static with a new scenario for each run, as in Simulation.of(Shop::new)";
            }
        }
        return warning();
    }

    synchronized Optional<String> warning() {
        return Optional.ofNullable(warning);
    }
}
