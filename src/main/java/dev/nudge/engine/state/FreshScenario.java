package dev.nudge.engine.state;

import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Scenario;
import java.util.Objects;
import java.util.function.Supplier;

/** A scenario that builds each model from a new object, so that no run sees another's fields. */
public record FreshScenario(Supplier<? extends Scenario> supplier) implements Scenario {
    /** An object of the user's own class: a new one if the scenario makes them, and otherwise the scenario itself. */
    public static Scenario instanceOf(Scenario scenario) {
        return scenario instanceof FreshScenario(Supplier<? extends Scenario> supplier)
                ? Objects.requireNonNull(supplier.get(), "the supplier of scenarios returned null")
                : scenario;
    }

    @Override
    public void build(Model model, Parameters parameters) {
        instanceOf(this).build(model, parameters);
    }
}
