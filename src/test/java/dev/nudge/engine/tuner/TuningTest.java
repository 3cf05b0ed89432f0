package dev.nudge.engine.tuner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.nudge.engine.platform.Cores;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.ModelSpec;
import org.junit.jupiter.api.Test;

/** The tuning rules, on made-up measurements. */
class TuningTest {
    private static final long MILLISECOND = 1_000_000;
    private static final long LONG_RUN = 10_000 * MILLISECOND;

    private final LoadBalancer balancer = new LoadBalancer(30 * MILLISECOND);

    private boolean moves(long elapsed, long changeCost, long... busy) {
        return balancer.shouldRebalance(new Epoch(100, 1000, 1000, 10, busy), true, elapsed, changeCost);
    }

    @Test
    void noiseThatChangesSidesMovesNothing() {
        for (int epoch = 0; epoch < 10; epoch++) {
            assertThat(moves(LONG_RUN, MILLISECOND, 90, 40)).isFalse();
            assertThat(moves(LONG_RUN, MILLISECOND, 40, 90)).isFalse();
        }
    }

    @Test
    void aLastingImbalanceMovesUntilItIsGone() {
        assertThat(moves(LONG_RUN, MILLISECOND, 90, 10)).isFalse();
        assertThat(moves(LONG_RUN, MILLISECOND, 90, 10)).isTrue();
        balancer.rebalanced(true);
        assertThat(moves(LONG_RUN, MILLISECOND, 30, 70)).isTrue();
        balancer.rebalanced(true);
        assertThat(moves(LONG_RUN, MILLISECOND, 52, 48)).isFalse();
    }

    @Test
    void aMoveThatCannotPayIsNotMade() {
        for (int epoch = 0; epoch < 10; epoch++) {
            assertThat(moves(LONG_RUN, LONG_RUN / 2, 90, 10)).isFalse();
        }
    }

    @Test
    void aLongRunWithLittleInEachLookaheadTriesMoreWorkersOnlyIfTheyCouldHelp() {
        assumeTrue(Cores.usable() > 1);

        assertThat(afterALongRun(new FixedProbe(false, 10))).isEqualTo(Tuner.Move.STAY);
        assertThat(afterALongRun(new FixedProbe(false, 5000))).isEqualTo(Tuner.Move.SWITCH);
        assertThat(afterALongRun(new FixedProbe(true, 10))).isEqualTo(Tuner.Move.SWITCH);
    }

    @Test
    void moreWorkersGetTimeToWarmUpButNotForEver() {
        assumeTrue(Cores.usable() > 1);

        assertThat(afterATrial(200 * MILLISECOND).configuration().workers()).isEqualTo(2);
        assertThat(afterATrial(LONG_RUN / 2).configuration().workers()).isEqualTo(1);
    }

    @Test
    void theReasonForAChoiceQuotesNoMeasurement() {
        assumeTrue(Cores.usable() > 1);
        Tuner won = afterATrial(0);
        Tuner lost = afterATrial(LONG_RUN);

        assertThat(won.choices(won.configuration()))
                .containsExactly("auto chose 2 workers under poke: it was faster than 1 worker in a trial.");
        assertThat(lost.choices(lost.configuration()))
                .containsExactly("auto chose 1 worker: a trial of 2 workers under poke showed no clear gain.");
    }

    /** Two workers are half as fast as one at first, and then twice as fast. */
    private static Tuner afterATrial(long coldNanos) {
        ModelProbe probe = new FixedProbe(true, 10);
        Tuner tuner = tuner();
        tuner.after(longEpoch(), true, probe);
        for (long tried = 0;
                tried < LONG_RUN
                        && tuner.configuration().workers() > 1
                        && tuner.choices(tuner.configuration()).stream()
                                .noneMatch(choice -> choice.contains("trial")); ) {
            long nanos = tuner.epochNanos();
            long events = tried < coldNanos ? nanos / 100 : nanos / 25;
            tuner.after(new Epoch(nanos, events, events, 10, new long[] {nanos, nanos}), true, probe);
            tried += nanos;
        }
        return tuner;
    }

    private record FixedProbe(boolean mayBeatItsLatencies, long due) implements ModelProbe {
        @Override
        public long lookaheadAmong(int workers) {
            return 10;
        }

        @Override
        public long dueWithin(long span) {
            return due;
        }
    }

    private static Tuner.Move afterALongRun(ModelProbe probe) {
        return tuner().after(longEpoch(), true, probe);
    }

    /** One worker, with an event of 50 ns at every tick on average. */
    private static Epoch longEpoch() {
        return new Epoch(LONG_RUN, LONG_RUN / 50, LONG_RUN / 50, 1000, new long[] {LONG_RUN});
    }

    private static Tuner tuner() {
        ModelSpec model = new ModelSpec();
        model.group("pe", 100).handler((pe, message) -> {});
        return new Tuner(new Run(model, Settings.DEFAULTS.withCores(2)));
    }

    @Test
    void aSliceShrinksToPartOfALookahead() {
        assertThat(eventsInASlice(200)).isBetween(30, 125);
        assertThat(eventsInASlice(1_000_000)).isBetween(400, 1300);
    }

    /** With an event of 50 ns at every tick. */
    private static int eventsInASlice(long lookahead) {
        SliceSizer sliceSizer = new SliceSizer(Settings.DEFAULTS, lookahead, 0);
        for (long time = 0; time < 1_000_000; ) {
            int done = sliceSizer.events();
            time += done;
            sliceSizer.note(50L * done, done, time);
        }
        return sliceSizer.events();
    }
}
