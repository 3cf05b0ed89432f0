package dev.nudge.activity;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.DeadlockException;
import dev.nudge.Link;
import dev.nudge.Metric;
import dev.nudge.Pe;
import dev.nudge.ProcessContext;
import dev.nudge.Protocol;
import dev.nudge.Result;
import dev.nudge.Simulation;
import dev.nudge.proof.Ways;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** When a stop condition is checked, and what it must not change. */
class StoppedRunTest {
    @Test
    void aConditionHidesNoDeadlock() {
        Ways.fails(
                (model, _) -> {
                    Pe left = model.pe("left");
                    Link<Long> never = model.link(model.pe("right"), left, 3);
                    left.process(pe -> {
                        pe.hold(7);
                        pe.read(never);
                    });
                    model.stopWhen(50, () -> true);
                },
                DeadlockException.class,
                "at time 7");
    }

    @Test
    void aPhaseThatEndsBeforeTheCheckIsFollowedByTheNext() {
        Result result = Ways.agreed((model, _) -> {
            Pe worker = model.pe("worker");
            Metric busy = model.level("busy");
            worker.process(pe -> work(pe, busy, 4));
            model.then(() -> worker.process(pe -> work(pe, busy, 30)));
            model.stopWhen(50, () -> true);
        });
        assertThat(result.measuredUntil()).isEqualTo(34);
        assertThat(result.cutShort()).isFalse();
        assertThat(result.metric("busy").mean()).isEqualTo(1);
    }

    @Test
    void everyExecutorChecksAtEachMultipleAlsoWhenNothingHappens() {
        Result result = Ways.agreed((model, _) -> {
            Pe sleeper = model.pe("sleeper");
            Pe caller = model.pe("caller");
            Link<Long> ignored = model.link(caller, sleeper, 25);
            caller.process(pe -> pe.send(ignored, 0L));
            sleeper.process(pe -> pe.hold(5000));
            int[] checks = {0};
            model.stopWhen(10, () -> ++checks[0] == 6);
        });
        assertThat(result.measuredUntil()).isEqualTo(60);
    }

    @Test
    void checksPauseAfterAHundredIdlePeriodsUntilSomethingHappens() {
        Result result = Ways.agreed((model, _) -> {
            model.pe("sleeper").process(pe -> {
                pe.hold(1_000_005);
                pe.hold(1_000_000);
            });
            int[] checks = {0};
            model.stopWhen(10, () -> ++checks[0] == 102);
        });
        assertThat(result.measuredUntil()).isEqualTo(1_000_010);
    }

    @Test
    void askingForACountCopiesNoHistogram() {
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        List<Long> bytes = new ArrayList<>();
        Simulation.of((model, _) -> {
                    Metric times = model.histogram("times").sampledEvery(1);
                    model.pe("clock").process(pe -> {
                        while (true) {
                            pe.hold(1);
                            pe.record(times, pe.now() * 1000);
                        }
                    });
                    model.stopWhen(100, () -> {
                        long before = threads.getCurrentThreadAllocatedBytes();
                        long count = model.count(times);
                        bytes.add(threads.getCurrentThreadAllocatedBytes() - before);
                        return count > 500;
                    });
                })
                .protocol(Protocol.SEQUENTIAL)
                .run();
        assertThat(bytes.getLast()).isLessThan(2000);
    }

    private static void work(ProcessContext pe, Metric busy, long ticks) {
        pe.add(busy, 1);
        pe.hold(ticks);
        pe.add(busy, -1);
    }
}
