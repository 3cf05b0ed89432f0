package dev.nudge.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.nudge.blueprint.Blueprint;
import dev.nudge.platform.Cores;
import dev.nudge.run.Run;
import dev.nudge.run.Settings;
import org.junit.jupiter.api.Test;

/** The tuning rules, on made-up measurements. */
class TuningTest {
    private static final long MILLISECOND = 1_000_000;
    private static final long LONG_RUN = 10_000 * MILLISECOND;

    private final Scales scales = new Scales();

    private boolean moves(long elapsed, long changeCost, long... busy) {
        return scales.callForRebalancing(new Leg(100, 1000, 1000, 10, busy), true, elapsed, changeCost);
    }

    @Test
    void noiseThatChangesSidesMovesNothing() {
        for (int leg = 0; leg < 10; leg++) {
            assertThat(moves(LONG_RUN, MILLISECOND, 90, 40)).isFalse();
            assertThat(moves(LONG_RUN, MILLISECOND, 40, 90)).isFalse();
        }
    }

    @Test
    void aLastingImbalanceMovesUntilItIsGone() {
        assertThat(moves(LONG_RUN, MILLISECOND, 90, 10)).isFalse();
        assertThat(moves(LONG_RUN, MILLISECOND, 90, 10)).isTrue();
        scales.rebalanced(true);
        assertThat(moves(LONG_RUN, MILLISECOND, 30, 70)).isTrue();
        scales.rebalanced(true);
        assertThat(moves(LONG_RUN, MILLISECOND, 52, 48)).isFalse();
    }

    @Test
    void aMoveThatCannotPayIsNotMade() {
        for (int leg = 0; leg < 10; leg++) {
            assertThat(moves(LONG_RUN, LONG_RUN / 2, 90, 10)).isFalse();
        }
    }

    @Test
    void aLongRunWithLittleInEachLookaheadTriesMoreWorkersOnlyIfTheyCouldHelp() {
        assumeTrue(Cores.usable() > 1);

        assertThat(afterALongRun(new Guess(false, 10))).isEqualTo(Tuner.Move.STAY);
        assertThat(afterALongRun(new Guess(false, 5000))).isEqualTo(Tuner.Move.SWITCH);
        assertThat(afterALongRun(new Guess(true, 10))).isEqualTo(Tuner.Move.SWITCH);
    }

    private record Guess(boolean mayBeatItsLatencies, long due) implements Outlook {
        @Override
        public long lookaheadAmong(int workers) {
            return 10;
        }

        @Override
        public long dueWithin(long span) {
            return due;
        }
    }

    /** With an event of 50 ns at every tick, on average. */
    private static Tuner.Move afterALongRun(Outlook outlook) {
        Blueprint model = new Blueprint();
        model.group("pe", 100).handler((pe, message) -> {});
        Leg leg = new Leg(LONG_RUN, LONG_RUN / 50, LONG_RUN / 50, 1000, new long[] {LONG_RUN});
        return new Tuner(new Run(model, Settings.DEFAULTS)).after(leg, true, outlook);
    }

    @Test
    void aSliceShrinksToPartOfALookahead() {
        assertThat(eventsInASlice(200)).isBetween(30, 125);
        assertThat(eventsInASlice(1_000_000)).isBetween(400, 1300);
    }

    /** With an event of 50 ns at every tick. */
    private static int eventsInASlice(long lookahead) {
        Slicer slicer = new Slicer(lookahead, 0);
        for (long time = 0; time < 1_000_000; ) {
            int done = slicer.events();
            time += done;
            slicer.note(50L * done, done, time);
        }
        return slicer.events();
    }
}
