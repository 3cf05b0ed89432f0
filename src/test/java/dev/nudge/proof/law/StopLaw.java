package dev.nudge.proof.law;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.DeadlockException;
import dev.nudge.Model;
import dev.nudge.Protocol;
import dev.nudge.Result;
import dev.nudge.Scenario;
import dev.nudge.Simulation;
import dev.nudge.proof.Answer;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** A run that its condition stops equals the run with that end time, and a condition that stops nothing changes nothing. */
public final class StopLaw {
    private interface StopWhen {
        void call(Model model, long period, BooleanSupplier condition);
    }

    private StopLaw() {}

    /** The model with a condition that has a memory in place of its own: it holds at a given check. */
    public static Scenario stoppingAtCheck(Scenario scenario, long period, int check) {
        return (model, parameters) -> {
            int[] checks = {0};
            withoutCondition(scenario).build(model, parameters);
            model.stopWhen(period, () -> ++checks[0] >= check);
        };
    }

    /**
     * A handler's activities are woken by alarms that count among its sends, and none is set for after the end time. So with
     * {@code activitiesInHandlers} the digests may differ, and only all the rest is compared.
     */
    public static void check(Scenario scenario, boolean activitiesInHandlers) {
        List<Boolean> answers = new ArrayList<>();
        Simulation watched = sequential(replacingStopWhen(
                scenario,
                (model, period, condition) -> model.stopWhen(period, () -> {
                    answers.add(condition.getAsBoolean());
                    return answers.getLast();
                })));
        Simulation plain = sequential(withoutCondition(scenario));
        Result result;
        try {
            result = watched.run();
        } catch (DeadlockException deadlock) {
            assertThat(answers).as("the checks before a deadlock").doesNotContain(true);
            return;
        }
        if (answers.contains(true)) {
            Answer timed = answerOf(plain.until(result.measuredUntil()));
            assertThat(activitiesInHandlers ? timed.withoutDigest() : timed)
                    .as("the run with the end time of the stopped one")
                    .isEqualTo(activitiesInHandlers ? Answer.of(result).withoutDigest() : Answer.of(result));
        } else if (!answers.isEmpty()) {
            assertThat(answerOf(plain)).as("the run with no condition").isEqualTo(Answer.of(result));
        }
    }

    private static Answer answerOf(Simulation simulation) {
        try {
            return Answer.of(simulation.run());
        } catch (DeadlockException deadlock) {
            return Answer.of(deadlock);
        }
    }

    private static Simulation sequential(Scenario scenario) {
        return Simulation.of(scenario).protocol(Protocol.SEQUENTIAL);
    }

    private static Scenario withoutCondition(Scenario scenario) {
        return replacingStopWhen(scenario, (_, _, _) -> {});
    }

    private static Scenario replacingStopWhen(Scenario scenario, StopWhen replacement) {
        return (model, parameters) -> scenario.build(
                (Model) Proxy.newProxyInstance(
                        Model.class.getClassLoader(), new Class<?>[] {Model.class}, (_, method, arguments) -> {
                            if (method.getName().equals("stopWhen")) {
                                replacement.call(model, (Long) arguments[0], (BooleanSupplier) arguments[1]);
                                return null;
                            }
                            try {
                                return method.invoke(model, arguments);
                            } catch (InvocationTargetException thrown) {
                                throw thrown.getCause();
                            }
                        }),
                parameters);
    }
}
