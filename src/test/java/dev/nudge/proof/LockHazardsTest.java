package dev.nudge.proof;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Body;
import dev.nudge.ModelException;
import dev.nudge.ProcessContext;
import dev.nudge.Scenario;
import dev.nudge.Simulation;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Model code that waits outside the simulation for something that only the simulation could bring. */
@Tag("slow")
@Timeout(40)
class LockHazardsTest {
    private static final String HERE = "\\(LockHazardsTest.java:\\d+\\)";
    private static final String BOTH_LINES = "model code waits for a lock " + HERE + " that .* waits " + HERE + ".*";

    private synchronized void holdInMonitor(ProcessContext pe, long ticks) {
        pe.hold(ticks);
    }

    private static void holdIn(Lock lock, ProcessContext pe) {
        lock.lock();
        try {
            pe.hold(5);
        } finally {
            lock.unlock();
        }
    }

    private static Simulation activities(Body first, Body second) {
        return Simulation.of((model, _) -> model.pe("site").process(pe -> {
            pe.spawn("first", first);
            pe.spawn("second", second);
        }));
    }

    /** Prints the error of a run. Its worker stays stuck on the lock, so each needs a JVM of its own. */
    public static void main(String[] args) {
        LockHazardsTest monitor = new LockHazardsTest();
        Lock lock = new ReentrantLock();
        ReadWriteLock shared = new ReentrantReadWriteLock();
        Scenario handler = (model, _) -> model.pe("site")
                .handler(
                        pe -> {
                            pe.spawn("holder", me -> holdIn(lock, me));
                            pe.timer(2, 0L);
                        },
                        (_, _) -> lock.lock());
        Simulation simulation = switch (args[0]) {
            case "monitor" -> activities(pe -> monitor.holdInMonitor(pe, 5), pe -> monitor.holdInMonitor(pe, 5));
            case "handler" -> Simulation.of(handler);
            default -> activities(pe -> holdIn(shared.readLock(), pe), pe -> holdIn(shared.writeLock(), pe));
        };
        try {
            simulation.run();
        } catch (ModelException stopped) {
            System.out.print(stopped.getMessage());
        }
    }

    private static String errorOf(String hazard) throws Exception {
        return Jvm.run(Jvm.FLAGS, LockHazardsTest.class.getName(), hazard).text();
    }

    @Test
    void aHoldInsideAMonitorIsAnErrorWithBothLines() throws Exception {
        assertThat(errorOf("monitor")).containsPattern(BOTH_LINES);
    }

    @Test
    void soIsAHoldInsideALockThatAHandlerWants() throws Exception {
        assertThat(errorOf("handler")).containsPattern(BOTH_LINES);
    }

    @Test
    void aReadLockHasNoOwnerToNameAndIsAnErrorAllTheSame() throws Exception {
        assertThat(errorOf("read")).containsPattern("waits for a lock " + HERE + " that has not been released");
    }

    @Test
    void aLockThatTheOutsideWorldHoldsIsWaitedForAndLogged() throws InterruptedException {
        CountDownLatch locked = new CountDownLatch(1);
        CountDownLatch logged = new CountDownLatch(1);
        Handler listener = new Handler() {
            @Override
            public void publish(LogRecord record) {
                if (record.getMessage().matches("model code has waited outside the simulation.*" + HERE + ".*")) {
                    logged.countDown();
                }
            }

            @Override
            public void flush() {}

            @Override
            public void close() {}
        };
        Logger logger = Logger.getLogger("dev.nudge");
        logger.addHandler(listener);
        try {
            Thread.ofVirtual().start(() -> holdMonitorUntil(locked, logged));
            locked.await();
            assertThat(activities(pe -> holdInMonitor(pe, 5), _ -> {}).run().endTime())
                    .isEqualTo(5);
            assertThat(logged.getCount()).isZero();
        } finally {
            logger.removeHandler(listener);
        }
    }

    private synchronized void holdMonitorUntil(CountDownLatch locked, CountDownLatch release) {
        locked.countDown();
        try {
            var _ = release.await(20, TimeUnit.SECONDS);
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }
}
