package dev.nudge.explore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.nudge.Simulation;
import java.time.Clock;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The same calls give the same answers on a node's executor and clock as on the JDK's. */
@Timeout(30)
class JdkContractTest {
    private static List<Object> observe(ScheduledExecutorService executor, Clock clock) throws Exception {
        List<Object> seen = new ArrayList<>();
        Clock inOslo = clock.withZone(ZoneId.of("Europe/Oslo"));
        Clock back = inOslo.withZone(clock.getZone());
        seen.addAll(List.of(inOslo.equals(clock), back.equals(clock), back.hashCode() == clock.hashCode()));

        for (RuntimeException thrown : List.of(new CancellationException(), new CompletionException(new Exception()))) {
            Future<?> failing = executor.schedule(
                    () -> {
                        throw thrown;
                    },
                    1,
                    TimeUnit.MILLISECONDS);
            Throwable reported = catchThrowable(failing::get);
            seen.addAll(List.of(reported.getClass(), thrown.equals(reported.getCause()), failing.state()));
        }
        seen.add(catchThrowable(() -> executor.execute(null)).getClass());

        executor.submit(() -> {
                    Future<?> soon = executor.submit(() -> seen.add("ran"));
                    ScheduledFuture<?> late = executor.schedule(() -> seen.add("ran late"), 1, TimeUnit.HOURS);
                    List<Runnable> unstarted = executor.shutdownNow();
                    seen.addAll(List.of(unstarted.equals(List.of(soon, late)), soon.isDone(), executor.isTerminated()));
                    unstarted.forEach(Runnable::run);
                    seen.addAll(List.of(soon.isCancelled(), late.isCancelled(), executor.isTerminated()));
                })
                .get();
        seen.add(executor.awaitTermination(10, TimeUnit.SECONDS));
        return seen;
    }

    @Test
    void aNodeAnswersAsTheJdkDoes() throws Exception {
        List<Object> onNode = new ArrayList<>();
        ClusterScenario probe = (cluster, _) ->
                cluster.role("probe", 1).runs(node -> onNode.addAll(observe(node.executor(), node.clock())));
        Simulation.of(probe).run();

        assertThat(onNode).isEqualTo(observe(new ScheduledThreadPoolExecutor(1), Clock.systemUTC()));
    }
}
