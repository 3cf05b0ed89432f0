package dev.nudge.tools.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nudge.Context;
import dev.nudge.Group;
import dev.nudge.ModelException;
import dev.nudge.Network;
import dev.nudge.Scenario;
import dev.nudge.Simulation;
import dev.nudge.Verification;
import dev.nudge.engine.run.settings.Settings;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Models that go wrong long after the part that is compared step by step, which ends at about time 31,000. */
@Tag("slow")
class WholeRunsTest {
    private static final long LATE = 70_000;
    private static final long END = 80_000;

    /** A difference ends the verification, so a test that expects one can allow plenty. */
    private static final Duration AMPLE = Duration.ofSeconds(15);

    /** Each of 16 PEs sends to the next every 10 ticks: 0 at first, and from {@link #LATE} on what a function gives. */
    private static Scenario relay(long until, Supplier<ToLongFunction<Context>> latePayloads) {
        return (model, parameters) -> {
            ToLongFunction<Context> late = latePayloads.get();
            Group pes = model.group("relay", 16);
            Network<Long> network = model.network(pes, 10);
            pes.<Long>handler(
                    pe -> pe.send(network, pe.index(), 0L),
                    (pe, message) ->
                            pe.send(network, (pe.index() + 1) % 16, pe.now() < LATE ? 0 : late.applyAsLong(pe)));
            model.until(until);
        };
    }

    private static WholeRuns wholeRuns(Scenario scenario) {
        return WholeRuns.begin(scenario, Settings.DEFAULTS, new TimeBudget(Duration.ofMinutes(10), _ -> {}))
                .orElseThrow();
    }

    @Test
    void stateThatIsSharedLateIsCaughtAtItsFirstEvent() {
        Scenario sharing = relay(END, () -> {
            AtomicLong tickets = new AtomicLong();
            return _ -> tickets.incrementAndGet();
        });

        assertThatThrownBy(() -> Verification.check(Simulation.of(sharing), AMPLE))
                .isInstanceOf(AssertionError.class)
                .hasMessageMatching(
                        "(?s)The first difference is in relay.* at time 7\\d{4}, .* it sent .*shared state.*");
    }

    @Test
    void oneLateReadOfTheClockIsFoundExactly() {
        Scenario clocked = relay(END, () -> pe -> pe.index() == 5 && pe.now() == 71_230 ? System.nanoTime() : 0);

        Verdict.Finding finding = wholeRuns(clocked).attempt(2).orElseThrow();

        assertThat(finding.difference().subject()).isEqualTo("relay[5]");
        assertThat(finding.difference().time()).isEqualTo(71_230);
        assertThat(finding.cause()).isEqualTo(Verdict.Cause.WALL_CLOCK);
    }

    @Test
    void aDifferenceInNoStepIsReportedWhereItShows() {
        Scenario stamped = (model, parameters) -> {
            relay(100, () -> Context::now).build(model, parameters);
            model.output("stamp", _ -> System.nanoTime());
        };

        assertThat(wholeRuns(stamped).attempt(1).orElseThrow().difference().subject())
                .isEqualTo("output \"stamp\"");
    }

    @Test
    void aSoundModelPassesItsWholeRuns() {
        Scenario sound = relay(END, () -> Context::now);
        WholeRuns runs = wholeRuns(sound);

        assertThat(LongStream.rangeClosed(1, 3).mapToObj(runs::attempt)).allMatch(finding -> finding.isEmpty());
        assertThat(runs.compared()).isPositive();
        assertThat(runs.expected().digest())
                .isEqualTo(Simulation.of(sound).run().digest());
    }

    @Test
    void aLateFailureIsTheModelsOwn() {
        Scenario failing = relay(END, () -> _ -> {
            throw new IllegalStateException("out of stock");
        });

        WholeRuns runs = wholeRuns(failing);

        assertThat(runs.attempt(2)).isEmpty();
        assertThat(runs.expected().failure().orElseThrow())
                .isInstanceOf(ModelException.class)
                .hasMessageContaining("out of stock");
    }

    @Test
    void aVerdictWithoutAWholeRunSaysSo() {
        Verdict verdict = new Verifier(relay(1L << 60, () -> Context::now), Settings.DEFAULTS, Duration.ZERO)
                .verify(OptionalLong.empty(), _ -> {});

        assertThat(verdict.isPartial()).isTrue();
        assertThat(verdict.notes().getFirst()).startsWith("No whole run was compared");
    }
}
