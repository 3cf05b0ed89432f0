package dev.nudge.activity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.nudge.Activity;
import dev.nudge.Interrupt;
import dev.nudge.Metric;
import dev.nudge.ModelException;
import dev.nudge.Resource;
import dev.nudge.Result;
import dev.nudge.Simulation;
import java.util.List;
import org.junit.jupiter.api.Test;

class PreemptResumeTest {
    @Test
    void aPreemptedJobResumesAheadOfThoseThatCameLater() {
        assertThat(Sites.logOf((pe, log) -> {
                    Resource press = pe.resource("press", 1);
                    for (String job : List.of("first", "second", "urgent")) {
                        pe.spawn(job, _ -> {
                            try (var turn = press.requestPreempting(job.equals("urgent") ? 0 : 1)) {
                                turn.use(10);
                                log.accept(job);
                            }
                        });
                        pe.hold(2);
                    }
                }))
                .containsExactly("14 urgent", "20 first", "30 second");
    }

    /** M/D/1 with preemptive priorities: the lower class stays (s + R / (1 - r1 - r2)) / (1 - r1), where R = (r1 + r2) s / 2. */
    @Test
    void theLowerClassStaysAsLongAsTheorySays() {
        Result result = Simulation.of((model, _) -> {
                    model.unit("h", 100_000);
                    model.until(15_000_000_000L);
                    List<Metric> stay = List.of(model.histogram("high"), model.histogram("low"));
                    model.pe("shop").process(pe -> {
                        Resource press = pe.resource("press", 1);
                        for (; ; pe.hold(pe.ticks(pe.random().exponential(1 / 0.7)))) {
                            int priority = pe.random().chance(5 / 7.0) ? 0 : 1;
                            pe.spawn("job", _ -> {
                                long came = pe.now();
                                try (var turn = press.requestPreempting(priority)) {
                                    turn.use(pe.ticks(1));
                                }
                                pe.record(stay.get(priority), pe.now() - came);
                            });
                        }
                    });
                })
                .run();
        assertThat(result.metric("low").mean() / 100_000).isCloseTo((1 + 0.35 / 0.3) / 0.5, withinPercentage(4));
        assertThat(result.warnings()).isEmpty();
    }

    @Test
    void anotherInterruptTellsTheWorkLeftAndClosingLeavesTheQueue() {
        assertThat(Sites.logOf((pe, log) -> {
                    Resource press = pe.resource("press", 1);
                    Activity job = pe.spawn("job", _ -> {
                        try (var turn = press.request(1)) {
                            turn.use(10);
                        } catch (Interrupt interrupt) {
                            log.accept(interrupt.remaining().orElseThrow() + " left, " + press.queueLength() + " wait");
                        }
                    });
                    pe.hold(3);
                    try (var _ = press.preempt(0)) {
                        pe.hold(1);
                        job.interrupt("closing time");
                        pe.hold(1);
                    }
                }))
                .containsExactly("4 7 left, 0 wait");
    }

    @Test
    void anActivityThatAwaitsAHandedRequestIsTheOneInterrupted() {
        assertThat(Sites.logOf((pe, log) -> {
                    Resource bay = pe.resource("bay", 1);
                    pe.spawn("gate", gate -> {
                        Resource.Request parked = bay.acquire(7);
                        gate.spawn("lorry", lorry -> {
                            try (parked) {
                                parked.await();
                                lorry.hold(9);
                            } catch (Interrupt interrupt) {
                                log.accept(interrupt.cause() == parked);
                            }
                        });
                    });
                    pe.hold(2);
                    bay.preempt(1).close();
                }))
                .containsExactly("2 true");
    }

    @Test
    void soIsOneThatUsesItWhileTheGiverLivesOn() {
        assertThat(Sites.logOf((pe, log) -> {
                    Resource bay = pe.resource("bay", 1);
                    Resource.Request parked = bay.acquire(7);
                    pe.spawn("lorry", _ -> {
                        try (parked) {
                            parked.use(9);
                            log.accept("loaded");
                        }
                    });
                    pe.hold(2);
                    try (var _ = bay.preempt(1)) {
                        pe.hold(20);
                    }
                }))
                .containsExactly("29 loaded");
    }

    @Test
    void aClosedRequestCannotBeUsed() {
        Sites.fails(
                (pe, _) -> {
                    Resource.Request turn = pe.resource("press", 1).acquire();
                    turn.close();
                    turn.use(1);
                },
                ModelException.class,
                "that it had closed",
                "(PreemptResumeTest.java:");
    }
}
