package dev.nudge.engine.tuner;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Protocol;
import dev.nudge.engine.run.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The tuning rules, on made-up measurements. */
class TuningTest {
    private static final long MILLISECOND = 1_000_000;
    private static final long LONG_RUN = 10_000 * MILLISECOND;

    private final LoadBalancer balancer = new LoadBalancer();

    private boolean moves(long elapsed, long changeCost, long... busy) {
        return balancer.shouldRebalance(new Epoch(100, 1000, 10, busy, busy), true, elapsed, changeCost);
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
        assertThat(moves(LONG_RUN, MILLISECOND, 90, 10)).isFalse();
        assertThat(moves(LONG_RUN, MILLISECOND, 90, 10)).isTrue();
        balancer.rebalanced(true);
        assertThat(moves(LONG_RUN, MILLISECOND, 30, 70)).isTrue();
        balancer.rebalanced(true);
        assertThat(moves(LONG_RUN, MILLISECOND, 52, 48)).isFalse();
    }

    @Test
    void workersThatAreOverloadedAlikeNeedNotTakeTurnsAtBeingTheBusiest() {
        assertThat(moves(LONG_RUN, MILLISECOND, 90, 89, 10, 10)).isFalse();
        assertThat(moves(LONG_RUN, MILLISECOND, 89, 90, 10, 10)).isFalse();
        assertThat(moves(LONG_RUN, MILLISECOND, 90, 89, 10, 10)).isTrue();
    }

    @Test
    void whileTheCompilerRunsOnlyUnevenCountsMovePes() {
        long[] uneven = {75, 25};
        for (int epoch = 0; epoch < 10; epoch++) {
            assertThat(balancer.shouldRebalance(new Epoch(100, 1, 1, uneven, new long[] {50, 50}), false, LONG_RUN, 1))
                    .isFalse();
        }
        assertThat(IntStream.range(0, 3)
                        .mapToObj(_ ->
                                balancer.shouldRebalance(new Epoch(100, 1, 1, uneven, uneven), false, LONG_RUN, 1)))
                .containsExactly(false, false, true);
    }

    @ParameterizedTest
    @CsvSource({"1, 64", "2, 2", "3, 128", "5, 64", "12, 16", "22, 64", "22, 128", "45, 128", "90, 128", "200, 128"})
    void theSearchFindsThePeakInAFewTrials(int peak, int cores) {
        // Gunther's law of scalability, with its peak where it is wanted.
        IntToDoubleFunction speedUp = workers -> workers / (1 + workers * (workers - 1.0) / peak / peak);
        double best = IntStream.rangeClosed(1, cores).mapToDouble(speedUp).max().orElseThrow();

        for (int pes : new int[] {100, 1 << 20}) {
            List<Integer> deployed =
                    follow(new Tuner(Settings.DEFAULTS.withProtocol(Protocol.POKE), pes, cores), speedUp);

            assertThat(speedUp.applyAsDouble(deployed.getLast())).isGreaterThan(0.9 * best);
            assertThat(Set.copyOf(deployed)).hasSizeLessThan(12);
        }
    }

    @Test
    void anUnevenLayoutIsMendedBeforeItsWorkersAreJudged() {
        Tuner tuner = new Tuner(Settings.DEFAULTS, 1 << 20, 2);
        long nanos = 30 * MILLISECOND;
        Epoch uneven = new Epoch(nanos, 1000, 10, new long[] {nanos * 3 / 4, nanos / 4}, new long[] {500, 500});
        ModelProbe probe = new FixedProbe(false, 10);

        assertThat(IntStream.range(0, 200)
                        .mapToObj(epoch -> tuner.after(uneven, epoch < 30, probe))
                        .filter(move -> move != Tuner.Move.STAY)
                        .findFirst())
                .contains(Tuner.Move.REBALANCE_BY_TIME);
    }

    @Test
    void aLargeSerialModelGoesStraightToOneWorker() {
        Tuner tuner = new Tuner(Settings.DEFAULTS, 1 << 20, 64);

        assertThat(follow(tuner, workers -> workers == 1 ? 1 : 0.4))
                .startsWith(64, 1)
                .endsWith(1);
    }

    @Test
    void noTrialIsMadeWhileTheCompilerRunsOrIfMovesAreTooSlow() {
        ModelProbe probe = new FixedProbe(true, 10);
        Tuner slowToMove = tuner();
        slowToMove.changeTook(LONG_RUN);

        assertThat(tuner().after(epoch(1, LONG_RUN / 4, 1), true, probe)).isEqualTo(Tuner.Move.STAY);
        assertThat(tuner().after(epoch(1, LONG_RUN / 4, 1), false, probe)).isEqualTo(Tuner.Move.SWITCH);
        assertThat(slowToMove.after(epoch(1, LONG_RUN / 4, 1), false, probe)).isEqualTo(Tuner.Move.STAY);
    }

    @Test
    void aBriefRestOfTheCompilerStartsNoTrial() {
        ModelProbe probe = new FixedProbe(true, 10);
        Tuner tuner = tuner();
        Epoch brief = epoch(1, 30 * MILLISECOND, 1);
        // A long run so far, whose last move cost nothing.
        tuner.changeTook(LONG_RUN);
        tuner.changeTook(0);

        assertThat(Stream.of(false, false, true, false, false).map(compiling -> tuner.after(brief, compiling, probe)))
                .containsOnly(Tuner.Move.STAY);
        assertThat(tuner.after(brief, false, probe)).isEqualTo(Tuner.Move.SWITCH);
    }

    @Test
    void trafficIsSampledOnlyOnceTheCompilerHasRested() {
        ModelProbe probe = new FixedProbe(false, 10);
        Tuner tuner = new Tuner(Settings.DEFAULTS, 1 << 20, 2);

        tuner.after(epoch(2, 30 * MILLISECOND, 2), true, probe);
        assertThat(tuner.maySample()).isFalse();
        tuner.after(epoch(2, 30 * MILLISECOND, 2), false, probe);
        assertThat(tuner.maySample()).isTrue();
    }

    /** The worker counts that a tuner deploys in three seconds, and on to the end of a trial. */
    private static List<Integer> follow(Tuner tuner, IntToDoubleFunction speedUp) {
        List<Integer> deployed = new ArrayList<>(List.of(tuner.configuration().workers()));
        for (long elapsed = 0; elapsed < 3000 * MILLISECOND || tuner.isInTrial(); ) {
            int workers = tuner.configuration().workers();
            Epoch epoch = epoch(workers, tuner.epochNanos(), speedUp.applyAsDouble(workers));
            elapsed += epoch.nanos();
            if (tuner.after(epoch, false, new FixedProbe(100_000, false, 0)) == Tuner.Move.SWITCH) {
                tuner.changeTook(5 * MILLISECOND);
                deployed.add(tuner.configuration().workers());
            }
        }
        return deployed;
    }

    @Test
    void aMoveThatCannotPayIsNotMade() {
        for (int epoch = 0; epoch < 10; epoch++) {
            assertThat(moves(LONG_RUN, LONG_RUN / 2, 90, 10)).isFalse();
        }
    }

    @Test
    void aLongRunWithLittleInEachLookaheadTriesMoreWorkersOnlyIfTheyCouldHelp() {
        assertThat(afterALongRun(new FixedProbe(false, 10))).isEqualTo(Tuner.Move.STAY);
        assertThat(afterALongRun(new FixedProbe(false, 5000))).isEqualTo(Tuner.Move.SWITCH);
        assertThat(afterALongRun(new FixedProbe(true, 10))).isEqualTo(Tuner.Move.SWITCH);
    }

    @Test
    void moreWorkersGetTimeToWarmUpButNotForEver() {
        assertThat(afterATrial(200 * MILLISECOND).configuration().workers()).isEqualTo(2);
        assertThat(afterATrial(LONG_RUN / 2).configuration().workers()).isEqualTo(1);
    }

    @Test
    void theReasonForAChoiceQuotesNoMeasurement() {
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
        tuner.after(epoch(1, LONG_RUN, 1), false, probe);
        for (long tried = 0;
                tried < LONG_RUN
                        && tuner.configuration().workers() > 1
                        && tuner.choices(tuner.configuration()).stream()
                                .noneMatch(choice -> choice.contains("trial")); ) {
            long nanos = tuner.epochNanos();
            tuner.after(epoch(2, nanos, tried < coldNanos ? 0.5 : 2), tried < coldNanos, probe);
            tried += nanos;
        }
        return tuner;
    }

    private record FixedProbe(long lookahead, boolean mayBeatItsLatencies, long due) implements ModelProbe {
        FixedProbe(boolean mayBeatItsLatencies, long due) {
            this(10, mayBeatItsLatencies, due);
        }

        @Override
        public long lookaheadAmong(int workers) {
            return lookahead;
        }

        @Override
        public long dueWithin(long span) {
            return due;
        }
    }

    private static Tuner.Move afterALongRun(ModelProbe probe) {
        return tuner().after(epoch(1, LONG_RUN, 1), false, probe);
    }

    /** Evenly loaded workers, with an event of 50 ns at every tick on average. */
    private static Epoch epoch(int workers, long nanos, double speedUp) {
        long[] busy = new long[workers];
        long[] delivered = new long[workers];
        Arrays.fill(busy, (long) (nanos * speedUp / workers));
        Arrays.fill(delivered, busy[0] / 50);
        return new Epoch(nanos, workers * delivered[0], 10, busy, delivered);
    }

    private static Tuner tuner() {
        return new Tuner(Settings.DEFAULTS, 100, 2);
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
