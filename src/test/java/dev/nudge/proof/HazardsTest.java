package dev.nudge.proof;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import dev.nudge.Body;
import dev.nudge.Context;
import dev.nudge.DeadlockException;
import dev.nudge.Group;
import dev.nudge.Link;
import dev.nudge.Metric;
import dev.nudge.ModelException;
import dev.nudge.Network;
import dev.nudge.Pe;
import dev.nudge.Protocol;
import dev.nudge.Result;
import dev.nudge.Scenario;
import dev.nudge.Simulation;
import dev.nudge.Topology;
import dev.nudge.models.Phold;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Faults that users have met in other simulators. Those that need a JVM of their own are in {@link ProcessHazardsTest}. */
class HazardsTest {
    private static final long FAR = 1_000_000_000_000L;

    /** Two handlers pass a message to and fro some times, starting at a time. */
    private static Scenario pingPong(long latency, long start, long hops) {
        return (model, parameters) -> {
            Group pes = model.group("player", 2);
            Topology<Long> ring = Topology.ring(model, pes, latency);
            Metric level = model.level("level");
            pes.<Long>handler(
                    pe -> {
                        if (pe.index() == 0) {
                            pe.timer(start, 0L);
                        }
                    },
                    (pe, ball) -> {
                        pe.add(level, 1);
                        if (ball.longValue() < hops) {
                            pe.send(ring.out(pe.index(), "right"), ball.longValue() + 1);
                        }
                    });
        };
    }

    /** One PE does something while three others wait for it. */
    private static Scenario whileOthersWait(Body body) {
        return (model, parameters) -> {
            Group pes = model.group("pe", 4);
            Network<Long> network = model.network(pes, 1);
            pes.server(pe -> pe.receive(network));
            pes.get(2).process(body);
        };
    }

    @Test
    void tiesGoBySenderThenSendCount() {
        Scenario crowd = (model, parameters) -> {
            Group pes = model.group("pe", 10);
            Network<Long> network = model.network(pes, 5);
            List<List<Long>> seen = List.of(new ArrayList<>(), new ArrayList<>());
            pes.process(pe -> {
                pe.hold(8 - pe.index());
                LongStream.range(0, 4)
                        .forEach(n -> pe.send(network, 8 + (int) n / 2, 2L * pe.index() + n % 2, pe.index()));
            });
            pes.get(8).<Long>handler((pe, message) -> seen.getFirst().add(message.longValue()));
            pes.get(9)
                    .server(pe -> Stream.generate(() -> pe.receive(network).longValue())
                            .forEach(seen.getLast()::add));
            model.output("seen", result -> seen);
        };
        List<Long> order = LongStream.range(0, 16).boxed().toList();
        for (int workers = 1; workers <= 8; workers++) {
            for (Simulation simulation : Ways.all(crowd)) {
                assertThat(simulation.workers(workers).run().outputs()).containsEntry("seen", List.of(order, order));
            }
        }
    }

    @Test
    void theEndTimeIsNotRoundedToAWindow() {
        for (Simulation simulation : Ways.all(pingPong(1000, 501, Long.MAX_VALUE))) {
            Result result = simulation.until(5501).run();
            assertThat(result.events()).isEqualTo(5);
            assertThat(result.endTime()).isEqualTo(4501);
            assertThat(result.metric("level").mean()).isCloseTo(15_000.0 / 5501, within(1e-12));
        }
    }

    @Test
    void idleWorkersLetTheRunEnd() {
        for (Simulation simulation :
                Ways.all((model, parameters) -> model.pe("only").process(pe -> pe.hold(7)))) {
            assertThat(simulation.workers(8).run().endTime()).isEqualTo(7);
        }
        assertThat(Ways.agreed((model, parameters) -> {}).events()).isZero();
    }

    @Test
    void aFirstEventAfterTheEndGivesAnEmptyResult() {
        for (Simulation simulation : Ways.all(pingPong(1, 100, 5))) {
            for (long until : new long[] {0, 100}) {
                Result result = simulation.until(until).run();
                assertThat(List.of(result.events(), result.endTime(), result.digest()))
                        .containsOnly(0L);
            }
        }
    }

    @Test
    void aZeroLatencyCycleMaySettleButNotSpin() {
        Result result = Ways.agreed(pingPong(0, 3, 1000));
        assertThat(List.of(result.events(), result.endTime())).containsExactly(1001L, 3L);
        Ways.fails(pingPong(0, 3, Long.MAX_VALUE), ModelException.class, "player[0], player[1]", "250000 steps");
    }

    @Test
    void aLongGapIsJumped() {
        for (Simulation simulation : Ways.all(pingPong(1, FAR, 3))) {
            Result result = simulation.run();
            assertThat(result.endTime()).isEqualTo(FAR + 3);
            assertThat(result.counters().get("flushes")).isLessThan(1000);
        }
    }

    @Test
    void timeNeverWrapsRound() {
        assertThat(Ways.agreed(pingPong(Long.MAX_VALUE - 10, 5, 1)).endTime()).isEqualTo(Long.MAX_VALUE - 5);
        Ways.fails(pingPong(Long.MAX_VALUE - 10, 5, 2), ModelException.class, "player[1]", "passes the last tick");
        Ways.fails(
                whileOthersWait(pe -> pe.hold(Long.MAX_VALUE)), ModelException.class, "pe[2]", "passes the last tick");
        Ways.fails(whileOthersWait(pe -> pe.hold(-1)), ModelException.class, "pe[2]", "negative");
    }

    @Test
    void twoWorkersMayFloodEachOther() {
        int flood = 50_000;
        Result result = Ways.agreed((model, parameters) -> {
            Group pes = model.group("pe", 2);
            Network<Object> network = model.network(pes, 1);
            pes.handler(
                    pe -> IntStream.range(0, flood)
                            .forEach(i -> pe.send(network, 1 - pe.index(), i % 2 == 0 ? "text" : (Object) 1L)),
                    (pe, message) -> {});
        });
        assertThat(result.events()).isEqualTo(2L * flood);
    }

    @Test
    void aDeadlockNamesWhoWaitsForWhom() {
        Scenario both = (model, parameters) -> {
            Group pes = model.group("pe", 2);
            Topology<Long> ring = Topology.ring(model, pes, 1);
            pes.process(pe -> {
                pe.hold(4);
                pe.read(ring.in(pe.index(), "left"));
            });
        };
        String[] words = {
            "pe[0] waits for pe[1] on link \"pe[1]->pe[0]\" since time 4 (HazardsTest.java:", "pe[1] waits for pe[0]"
        };
        Ways.fails(both, DeadlockException.class, words);
        assertThatThrownBy(Simulation.of(both).protocol(Protocol.DATA_DRIVEN).workers(2)::run)
                .hasMessageContainingAll(words);
    }

    @Test
    void aFailureEndsTheRunAndLeavesNothing() {
        long before = offHeapBytes();
        Ways.fails(whileOthersWait(pe -> pe.hold(Long.parseLong("x"))), ModelException.class, "pe[2] failed at time 0");
        Ways.fails(whileOthersWait(pe -> pe.hold(descend(0))), ModelException.class, "pe[2]", "StackOverflowError");
        assertThat(workerThreads()).isEmpty();
        assertThat(offHeapBytes()).isLessThanOrEqualTo(before);
    }

    @Test
    void aProcessThatCatchesEverythingStillEnds() {
        Result result = Ways.agreed((model, parameters) -> {
            Pe stubborn = model.pe("stubborn");
            Link<Long> link = model.link(stubborn, stubborn, 1);
            Metric after = model.counter("after");
            stubborn.server(pe -> {
                while (true) {
                    try {
                        pe.read(link);
                    } catch (Throwable swallowed) {
                        var _ = catchThrowable(() -> pe.add(after, 1));
                    }
                }
            });
        });
        assertThat(result.metric("after").total()).isZero();
    }

    @Test
    void aProcessMayBlockOutsideTheSimulation(@TempDir Path folder) {
        Object monitor = new Object();
        ReentrantLock lock = new ReentrantLock();
        Result result = Ways.agreed((model, parameters) -> {
            Group pes = model.group("pe", 6);
            Topology<Long> ring = Topology.ring(model, pes, 1);
            pes.process(pe -> {
                for (int round = 0; round < 3; round++) {
                    synchronized (monitor) {
                        Thread.sleep(1);
                    }
                    lock.lock();
                    try {
                        Thread.ofVirtual()
                                .start(() -> LockSupport.parkNanos(100_000))
                                .join();
                    } finally {
                        lock.unlock();
                    }
                    Path file = Files.writeString(folder.resolve(pe.name()), "12345");
                    pe.send(ring.out(pe.index(), "right"), Files.size(file));
                    pe.hold(pe.readLong(ring.in(pe.index(), "left")));
                }
            });
        });
        assertThat(List.of(result.events(), result.endTime())).containsExactly(18L, 18L);
    }

    @Test
    void aProcessThatBlocksInAClassInitialiserIsToldSo() {
        Simulation pinned = Simulation.of((model, parameters) -> {
            Pe only = model.pe("only");
            Link<Long> link = model.link(only, only, 1);
            only.server(pe -> {
                initialiser = () -> pe.readLong(link);
                pe.hold(Initialised.VALUE);
            });
        });
        assertThatThrownBy(pinned::run)
                .isInstanceOf(ModelException.class)
                .hasMessageContainingAll("only", "class initialiser");
    }

    private static volatile LongSupplier initialiser;

    private static final class Initialised {
        static final long VALUE = initialiser.getAsLong();
    }

    @Test
    void aContextBelongsToItsPeAndThread() {
        Ways.fails(
                whileOthersWait(pe -> Thread.ofVirtual()
                        .uncaughtExceptionHandler((thread, misuse) -> {})
                        .start(pe::now)
                        .join()),
                ModelException.class,
                "context of pe[2] was used from another PE or thread");
        Ways.fails(
                (model, parameters) -> {
                    Pe lender = model.pe("lender");
                    Pe borrower = model.pe("borrower");
                    Link<Context> link = model.link(lender, borrower, 1);
                    lender.handler(pe -> pe.send(link, pe), (pe, message) -> {});
                    borrower.<Context>handler((pe, message) -> message.payload().timer(1, 0L));
                },
                ModelException.class,
                "context of lender was used from another PE");
    }

    @Test
    void anotherPeChangesNobodysRandomNumbers() {
        IntFunction<Object> draws = extra -> Ways.agreed((model, parameters) -> {
                    model.group("other", extra).process(pe -> pe.random().nextLong());
                    long[] drawn = new long[3 + extra];
                    model.group("pe", drawn.length)
                            .process(pe -> drawn[pe.index()] = pe.random().nextLong());
                    model.output("drawn", result -> Arrays.copyOf(drawn, 3));
                })
                .outputs();
        assertThat(draws.apply(2)).isEqualTo(draws.apply(0));
    }

    @Test
    @Tag("slow")
    void sixtyFourWorkersGiveTheAnswer() {
        Simulation phold = Simulation.of(new Phold()).until(10_000_000);
        Answer expected = Answer.of(phold.protocol(Protocol.SEQUENTIAL).run());
        for (Protocol protocol : EnumSet.range(Protocol.POKE, Protocol.QUANTUM)) {
            assertThat(Answer.of(phold.workers(64).protocol(protocol).run())).isEqualTo(expected);
        }
    }

    @Test
    @Tag("slow")
    void tenThousandShortRunsLeaveNothing() {
        long before = offHeapBytes();
        List<WeakReference<Thread>> processes = Collections.synchronizedList(new ArrayList<>());
        Scenario waiting = (model, parameters) -> {
            Group pes = model.group("pe", 2);
            Network<Long> network = model.network(pes, 1);
            pes.server(pe -> {
                processes.add(new WeakReference<>(Thread.currentThread()));
                pe.send(network, 1 - pe.index(), 1L);
                Stream.generate(() -> pe.receive(network)).forEach(message -> {});
            });
        };
        assertThat(IntStream.range(0, 10_000)
                        .parallel()
                        .mapToLong(run -> Simulation.of(waiting)
                                .workers(1 + run % 2)
                                .run()
                                .events())
                        .sum())
                .isEqualTo(20_000);
        assertThat(processes).map(Reference::get).noneMatch(thread -> thread != null && thread.isAlive());
        assertThat(workerThreads()).isEmpty();
        assertThat(offHeapBytes()).isLessThanOrEqualTo(before);
    }

    @Test
    void anInterruptStopsARunThatIsBusyOrAsleep() {
        for (Scenario endless :
                List.of(pingPong(1, 0, Long.MAX_VALUE), whileOthersWait(pe -> Thread.sleep(Duration.ofDays(1))))) {
            for (Simulation simulation : Ways.all(endless)) {
                Thread caller = Thread.currentThread();
                CompletableFuture.delayedExecutor(20, TimeUnit.MILLISECONDS).execute(caller::interrupt);
                assertThatThrownBy(simulation::run).isInstanceOf(CancellationException.class);
                assertThat(Thread.interrupted()).isTrue();
            }
        }
        assertThat(workerThreads()).isEmpty();
    }

    private static long descend(long depth) {
        return depth < 0 ? 0 : descend(depth + 1) + 1;
    }

    static List<String> workerThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .map(Thread::getName)
                .filter(name -> name.startsWith("nudge-worker"))
                .toList();
    }

    private static long offHeapBytes() {
        return ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
                .mapToLong(BufferPoolMXBean::getMemoryUsed)
                .sum();
    }
}
