package dev.nudge.explore;

import static java.time.Duration.ofMillis;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nudge.tools.explore.Conclusion;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The JDK's interfaces keep their contracts in simulated time. */
class AdaptersTest {
    private static final long START = Instant.parse("2000-01-01T00:00:00Z").toEpochMilli();

    /** Runs a program, which must get to its end. */
    private static void inNode(Role.Program program) {
        boolean[] ended = {false};
        Conclusion conclusion = Searches.explore(
                Searches.alone(node -> {
                    program.run(node);
                    ended[0] = true;
                }),
                1);
        assertThat(conclusion.story()).as(conclusion.text()).isNull();
        assertThat(ended[0]).isTrue();
    }

    @Test
    void tasksRunOnTimeUntilTheyAreCancelled() {
        inNode(node -> {
            ScheduledExecutorService executor = node.executor();
            List<Long> times = new ArrayList<>();
            Runnable record = () -> times.add(node.clock().millis() - START);
            Future<?> periodic = executor.scheduleAtFixedRate(record, 5, 10, MILLISECONDS);
            executor.schedule(record, 7, MILLISECONDS).cancel(false);
            executor.execute(record);
            assertThat(executor.schedule(() -> 42, 30, MILLISECONDS).get()).isEqualTo(42);
            assertThat(periodic.cancel(false)).isTrue();
            node.sleep(ofMillis(100));
            assertThat(times).containsExactly(0L, 5L, 15L, 25L);
            assertThat(node.clock().instant()).isEqualTo(Instant.ofEpochMilli(START + 130));
        });
    }

    @Test
    void futuresHoldResultsFailuresAndTimeouts() {
        inNode(node -> {
            ScheduledExecutorService executor = node.executor();
            Callable<Integer> failing = () -> List.<Integer>of().getFirst();
            assertThatThrownBy(executor.submit(failing)::get).isInstanceOf(ExecutionException.class);
            Future<Integer> slow = executor.schedule(() -> 1, 50, MILLISECONDS);
            assertThatThrownBy(() -> slow.get(10, MILLISECONDS)).isInstanceOf(TimeoutException.class);
            assertThat(executor.invokeAny(List.of(failing, () -> 2))).isEqualTo(2);
            assertThat(executor.invokeAll(List.of(failing, () -> 3)).getLast().get())
                    .isEqualTo(3);
        });
    }

    @Test
    void aShutdownLetsDelayedTasksFinishAndStopsPeriodicOnes() {
        inNode(node -> {
            ScheduledExecutorService executor = node.executor();
            Future<Integer> delayed = executor.schedule(() -> 1, 50, MILLISECONDS);
            Future<?> periodic = executor.scheduleWithFixedDelay(() -> {}, 1, 1, MILLISECONDS);
            executor.shutdown();
            assertThatThrownBy(() -> executor.execute(() -> {})).isInstanceOf(RejectedExecutionException.class);
            assertThat(executor.awaitTermination(49, MILLISECONDS)).isFalse();
            assertThat(executor.awaitTermination(2, MILLISECONDS)).isTrue();
            assertThat(delayed.get()).isEqualTo(1);
            assertThat(periodic.isCancelled()).isTrue();
        });
    }

    @Test
    void anExceptionThatNoFutureHoldsIsAFinding() {
        ClusterScenario scenario = Searches.alone(node -> node.executor().execute(() -> Integer.parseInt("x")));
        assertThat(Searches.explore(scenario, 1).text()).contains("NumberFormatException");
    }

    @Test
    void aTimerIsNeverEarlyByItsOwnDriftingClock() {
        ClusterScenario scenario = (cluster, _) -> {
            cluster.survives(Fault.CLOCK_DRIFT);
            cluster.maxDrift(0.5);
            cluster.role("node", 4).runs(node -> {
                for (int i = 0; i < 20; i++) {
                    Duration delay = Duration.ofNanos(node.random().nextLong(50_000_000));
                    Instant due = node.clock().instant().plus(delay);
                    node.sleep(delay);
                    assertThat(node.clock().instant()).isBetween(due, due.plusNanos(3));
                }
            });
        };
        assertThat(Searches.explore(scenario, 50).story()).isNull();
    }

    @Test
    void messagesThatCameEarlyReachALateCallbackInOrder() {
        inNode(node -> {
            IntStream.range(0, 3).forEach(i -> node.send(0, i));
            node.sleep(ofMillis(10));
            List<Object> got = new ArrayList<>();
            node.onMessage((_, message) -> got.add(message));
            node.send(0, 3);
            node.sleep(ofMillis(10));
            assertThat(got).containsExactly(0, 1, 2, 3);
        });
    }
}
