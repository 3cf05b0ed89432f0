package dev.nudge.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Scenario;
import dev.nudge.Simulation;
import dev.nudge.Sweep;
import dev.nudge.sweep.outcome.Warnings;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LibraryWarningsTest {
    private static final class Ledger implements Scenario {
        private final List<Long> entries = new ArrayList<>();

        @Override
        public void build(Model model, Parameters parameters) {
            model.pe("clerk").process(pe -> entries.add(pe.now()));
            model.output("entries", _ -> entries.size());
        }
    }

    private static Sweep.Point sweep(Simulation simulation) {
        return Sweep.of(simulation).replications(4).cores(1).run().getFirst();
    }

    @Test
    void aSupplierGivesEachRunItsOwnFields() {
        Sweep.Point point = sweep(Simulation.of(Ledger::new));
        assertThat(point.estimate("entries").high()).isEqualTo(1);
        assertThat(point.warnings()).isEmpty();
    }

    @Test
    void aSharedScenarioThatChangesIsWarnedOf() {
        Ledger shared = new Ledger();
        for (Simulation simulation : List.of(Simulation.of(shared), Simulation.of(() -> shared))) {
            assertThat(sweep(simulation).warnings()).singleElement().asString().contains("4 of 4", "Ledger.entries");
        }
        Random dice = new Random(1);
        Scenario capturing = (model, _) -> model.pe("player").process(pe -> pe.hold(dice.nextInt(6)));
        assertThat(sweep(Simulation.of(capturing)).runs().getLast().warnings())
                .singleElement()
                .asString()
                .contains("captured");
    }

    @Test
    void aFloodOfOneKindDoesNotHideAnother() {
        Sweep.Point point = sweep(Simulation.of((model, _) -> {
            model.pe("idle").process(_ -> {});
            IntStream.range(0, 5000).forEach(i -> model.warn("order " + i + " is late"));
            model.warn("the oven is cold");
        }));
        assertThat(point.runs().getFirst().warnings()).hasSize(12).contains("the oven is cold");
        assertThat(point.warnings()).hasSize(3).contains("in 4 of 4 runs: the oven is cold");
    }

    @Test
    void figuresNamesAndPluralsMakeNoNewKind() {
        assertThat(Warnings.kindOf("1 activity is left in \"a\", at 2.5e-3 s"))
                .isEqualTo(Warnings.kindOf("1,200 activities are left in \"b\", \"c\" and 7 more, at 40 s"))
                .isNotEqualTo(Warnings.kindOf("1 activity is lost in \"a\", at 2 s"));
    }
}
