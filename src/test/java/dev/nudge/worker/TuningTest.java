package dev.nudge.worker;

import static org.assertj.core.api.Assertions.assertThat;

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
