package dev.nudge.activity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.InputException;
import dev.nudge.Link;
import dev.nudge.Metric;
import dev.nudge.Model;
import dev.nudge.ModelException;
import dev.nudge.Pe;
import dev.nudge.Result;
import dev.nudge.Simulation;
import dev.nudge.Store;
import dev.nudge.proof.Answer;
import dev.nudge.proof.Ways;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class StopConditionTest {
    /** A door that never closes, and a clerk that can read far ahead of it. */
    private static Metric shop(Model model) {
        Pe door = model.pe("door");
        Pe clerk = model.pe("clerk");
        Link<Long> line = model.link(door, clerk, 1);
        Metric served = model.counter("served");
        Metric present = model.level("present");
        door.server(pe -> {
            while (true) {
                pe.hold(5);
                pe.add(present, 1);
                pe.send(line, 1L, 200);
            }
        });
        clerk.server(pe -> {
            while (true) {
                pe.readLong(line);
                pe.add(served, 1);
                pe.add(present, -1);
            }
        });
        return served;
    }

    @Test
    void aStopIsExactlyARunWithThatEndTime() {
        Result stopped = Ways.agreed((model, _) -> {
            Metric served = shop(model);
            model.stopWhen(100, () -> model.total(served) >= 1000);
        });
        assertThat(stopped.measuredUntil()).isEqualTo(5300);
        assertThat(Answer.of(stopped))
                .isEqualTo(Answer.of(
                        Simulation.of((model, _) -> shop(model)).until(5300).run()));
    }

    @Test
    void anEarlierEndTimeWins() {
        Result result = Ways.agreed((model, _) -> {
            Metric served = shop(model);
            model.until(250);
            model.stopWhen(100, () -> model.count(served) > 0);
        });
        assertThat(result.measuredUntil()).isEqualTo(250);
    }

    @Test
    void idleTimeIsNotCheckedAndTheConditionMayLookAtResources() {
        Result result = Ways.agreed((model, _) -> {
            List<Store<Long>> shelf = new ArrayList<>();
            model.pe("site").process(pe -> {
                shelf.add(pe.store("shelf"));
                while (true) {
                    pe.hold(1_000_000_000_000L);
                    shelf.getFirst().put(pe.now());
                }
            });
            model.stopWhen(1, () -> shelf.getFirst().size() == 3);
        });
        assertThat(result.measuredUntil()).isEqualTo(3_000_000_000_001L);
    }

    @Test
    void mistakesAreExplained() {
        Ways.fails(
                (model, _) -> {
                    shop(model);
                    model.stopWhen(10, () -> List.of().getFirst() == null);
                },
                ModelException.class,
                "the stop condition failed",
                "(StopConditionTest.java:");
        Ways.fails(
                (model, _) -> {
                    Metric count = model.counter("count");
                    model.pe("nosy").process(_ -> model.total(count));
                },
                ModelException.class,
                "only a stop condition, or code between phases, may");
        Ways.fails((model, _) -> model.stopWhen(0, () -> true), InputException.class, "at least 1 tick");
    }
}
