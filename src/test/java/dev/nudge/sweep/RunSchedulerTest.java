package dev.nudge.sweep;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Scenario;
import dev.nudge.Simulation;
import dev.nudge.Sweep;
import java.util.List;
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RunSchedulerTest {
    @Test
    void runsGetOneCoreEachUntilTooFewAreLeft() {
        assertThat(shares(1, 8)).containsExactly(8);
        assertThat(shares(3, 8)).containsExactly(3, 3, 2);
        assertThat(shares(5, 2)).containsExactly(1, 1, 1, 1, 2);
        assertThat(shares(6, 4)).containsExactly(1, 1, 1, 1, 2, 2);
    }

    @Test
    void asManyRunsAsCoresAreUnderWayAtOnce() {
        CyclicBarrier three = new CyclicBarrier(3);
        Scenario meeting = (model, _) -> {
            model.pe("idle").process(pe -> {});
            model.output("met", _ -> meet(three));
        };

        assertThat(runs(Sweep.of(Simulation.of(meeting)).cores(3).replications(9)))
                .hasSize(9)
                .allSatisfy(run -> assertThat(run.values()).containsEntry("met", true));
    }

    @Test
    void runsThatFitInMemoryOnlyAloneAreRunAlone() {
        CyclicBarrier two = new CyclicBarrier(2);
        AtomicInteger attempts = new AtomicInteger();
        Scenario hungry = (model, _) -> {
            model.pe("idle").process(pe -> {});
            model.output("fits", _ -> {
                if (attempts.incrementAndGet() <= 2 && meet(two)) {
                    throw new OutOfMemoryError("Java heap space");
                }
                return true;
            });
        };

        assertThat(runs(Sweep.of(Simulation.of(hungry)).cores(2).replications(2)))
                .hasSize(2)
                .allSatisfy(run -> assertThat(run.failure()).isEmpty());
        assertThat(attempts).hasValue(4);
    }

    private static List<Sweep.Run> runs(Sweep sweep) {
        return sweep.run().getFirst().runs();
    }

    private static List<Integer> shares(int runs, int cores) {
        return IntStream.range(0, runs)
                .mapToObj(index -> RunScheduler.share(index, runs, Math.min(runs, cores), cores))
                .toList();
    }

    private static boolean meet(CyclicBarrier barrier) {
        try {
            barrier.await(30, SECONDS);
            return true;
        } catch (InterruptedException | BrokenBarrierException | TimeoutException alone) {
            return false;
        }
    }
}
