package dev.nudge.activity;

import static dev.nudge.activity.Sites.fails;
import static dev.nudge.activity.Sites.logOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Activity;
import dev.nudge.Awaitable;
import dev.nudge.Body;
import dev.nudge.Context;
import dev.nudge.Group;
import dev.nudge.Interrupt;
import dev.nudge.Link;
import dev.nudge.Message;
import dev.nudge.ModelException;
import dev.nudge.Network;
import dev.nudge.Pe;
import dev.nudge.Resource;
import dev.nudge.Result;
import dev.nudge.proof.Ways;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class ActivityTest {
    @Test
    void activitiesShareVariablesInOrderOfTime() {
        assertThat(logOf((pe, log) -> {
                    long[] level = {0};
                    pe.spawn("filler", me -> {
                        for (int i = 0; i < 10; i++) {
                            me.hold(10);
                            level[0]++;
                        }
                    });
                    pe.hold(55);
                    log.accept(level[0]);
                }))
                .containsExactly("55 5");
    }

    @Test
    void atOneTimeStartsAndInterruptsComeFirstAndTheRestAsScheduled() {
        assertThat(logOf((pe, log) -> {
                    Activity sleeper = pe.spawn("sleeper", me -> {
                        try {
                            me.hold(100);
                        } catch (Interrupt interrupt) {
                            log.accept(interrupt.cause() + " by "
                                    + interrupt.by().orElseThrow().name());
                        }
                    });
                    pe.schedule(5, _ -> log.accept("first"));
                    Awaitable<Long> second = pe.timeout(5);
                    pe.schedule(5, _ -> log.accept("third"));
                    second.await();
                    pe.schedule(0, _ -> log.accept("last"));
                    pe.spawn("new", _ -> log.accept("started"));
                    sleeper.interrupt("woken");
                    sleeper.join();
                    log.accept(sleeper.interrupt("again"));
                }))
                .containsExactly("5 first", "5 started", "5 woken by main", "5 third", "5 last", "5 false");
    }

    @Test
    void anInterruptSaysWhatWasLeftOfAHold() {
        assertThat(logOf((pe, log) -> {
                    for (Body wait : List.<Body>of(
                            me -> me.hold(10), me -> me.signal("never").await(10))) {
                        Activity worker = pe.spawn("worker", me -> {
                            try {
                                wait.run(me);
                            } catch (Interrupt interrupt) {
                                log.accept(interrupt.remaining());
                            }
                        });
                        pe.hold(3);
                        worker.interrupt("stop");
                    }
                }))
                .containsExactly("3 OptionalLong[7]", "6 OptionalLong.empty");
    }

    @Test
    void anyAndAllGiveWhatIsDoneAndMayBeAwaitedAgain() {
        assertThat(logOf((pe, log) -> {
                    Activity quick = pe.spawn("quick", me -> me.hold(3));
                    Activity slow = pe.spawn("slow", me -> me.hold(25));
                    log.accept(slow.or(quick).await().equals(List.of(quick)));
                    Awaitable<?> both = quick.and(slow);
                    while (!both.await(10)) {
                        log.accept("not yet");
                    }
                    log.accept(slow.value());
                    log.accept(pe.anyOf(List.of()).await());
                }))
                .containsExactly("3 true", "13 not yet", "23 not yet", "25 25", "25 []");
    }

    @Test
    void whatIsCancelledIsNoEventAndDoesNotProlongTheRun() {
        Result result = Sites.run((pe, log) -> {
            Awaitable<Long> timer = pe.schedule(1000, _ -> log.accept("rang"));
            pe.spawn("quick", me -> me.hold(3)).await(500);
            log.accept(timer.cancel() + " " + timer.cancel());
        });
        assertThat(Sites.logIn(result)).containsExactly("3 true false");
        assertThat(List.of(result.events(), result.endTime())).containsExactly(1L, 3L);
    }

    @Test
    void onlyATimerThatIsStillWantedCutsARunShort() {
        for (boolean cancels : new boolean[] {true, false}) {
            Result result = Ways.agreed((model, _) -> {
                model.until(100);
                model.pe("site")
                        .handler(
                                start -> {
                                    Awaitable<Long> timer = start.schedule(200, _ -> {});
                                    start.schedule(
                                            5,
                                            _ -> assertThat(cancels && timer.cancel())
                                                    .isEqualTo(cancels));
                                },
                                (_, _) -> {});
            });
            assertThat(result.cutShort()).isEqualTo(!cancels);
        }
    }

    @Test
    void activitiesReadLinksAndNetworksAtOnceAndAMessageAtTheTimeoutIsInTime() {
        for (boolean handler : new boolean[] {false, true}) {
            Result result = Ways.agreed((model, _) -> {
                Pe sender = model.pe("sender");
                Pe site = model.pe("site");
                Link<String> link = model.link(sender, site, 5);
                Link<String> other = model.link(sender, site, 1);
                Network<String> network = model.network(List.of(site, sender), 3);
                List<String> log = new ArrayList<>();
                sender.process(pe -> {
                    pe.send(link, "a");
                    pe.send(link, "b", 1);
                    pe.send(other, "c");
                    pe.send(network, network.address(site), "d", 4);
                });
                Consumer<Context> start = pe -> {
                    pe.spawn("one", me -> {
                        log.add(me.read(link, 5) + " " + me.now());
                        me.hold(10);
                        log.add(me.read(link) + " " + me.now());
                    });
                    pe.spawn("two", me -> {
                        Message<String> message = me.receive(network);
                        log.add(message.payload() + " from " + message.sender() + " " + me.now());
                    });
                };
                if (handler) {
                    site.handler(
                            start, (_, message) -> assertThat(message.payload()).isEqualTo("c"));
                } else {
                    site.process(start::accept);
                }
                model.output("log", _ -> log);
            });
            assertThat(Sites.logIn(result)).containsExactly("Optional[a] 5", "d from 1 7", "b 15");
        }
    }

    @Test
    void theEndOfAnInstantFollowsItsZeroDelayMessages() {
        Result result = Ways.agreed((model, _) -> {
            Group chain = model.group("chain", 4);
            Network<Long> network = model.network(chain, 0);
            List<String> log = new ArrayList<>();
            chain.<Long>handler(pe -> pe.timer(pe.index() == 3 ? 7 : 99, 0), (pe, message) -> {
                if (pe.now() == 7) {
                    pe.send(network, 0, (long) pe.index());
                    pe.send(network, pe.index() - 1, -1L);
                }
            });
            chain.get(0).<Long>handlerPerPe(_ -> {
                List<Long> seen = new ArrayList<>();
                return (pe, message) -> {
                    if (seen.isEmpty()) {
                        pe.atEndOfInstant(end -> log.add(end.now() + " " + seen));
                    }
                    seen.add(message.longValue());
                };
            });
            model.output("log", _ -> log);
        });
        assertThat(Sites.logIn(result)).containsExactly("7 [3, 2, 1, -1]");
    }

    @Test
    void aFailureNamesTheActivityAndTheLine() {
        fails(
                (pe, _) -> pe.spawn("clumsy", me -> {
                    me.hold(4);
                    throw new IOException("oops");
                }),
                ModelException.class,
                "site: clumsy#",
                "failed at time 4: java.io.IOException: oops (ActivityTest.java:");
        fails(
                (pe, _) -> pe.spawn("deaf", me -> me.hold(9)).interrupt("lunch"),
                ModelException.class,
                "site: deaf#",
                "did not catch the Interrupt when it was interrupted by main",
                "lunch (ActivityTest.java:");
        fails(
                (pe, _) -> pe.schedule(1, _ -> pe.hold(1)),
                ModelException.class,
                "a scheduled action cannot wait; spawn an activity to do that (ActivityTest.java:");
    }

    @Test
    void anActivityOfAHandlerCannotUseTheHandlersContext() {
        Ways.fails(
                (model, _) -> model.pe("site").handler(pe -> pe.spawn("a", _ -> pe.now()), (_, _) -> {}),
                ModelException.class,
                "an activity or an action must use its own parameter (ActivityTest.java:");
    }

    @Test
    void activitiesThatAreLeftWaitingAreUnwound() {
        assertThat(Ways.agreed((model, _) -> {
                            int[] unwound = new int[2];
                            Group sites = model.group("site", 2);
                            Consumer<Context> start = pe -> {
                                int index = pe.index();
                                Resource desk = pe.resource("desk", 1);
                                for (int i = 0; i < 100; i++) {
                                    pe.spawn("sitter", me -> {
                                        try (var _ = desk.acquire()) {
                                            me.hold(30);
                                        } finally {
                                            unwound[index]++;
                                        }
                                    });
                                }
                            };
                            sites.get(0).process(start::accept);
                            sites.get(1).handler(start, (_, _) -> {});
                            model.until(100);
                            model.output("unwound", _ -> unwound);
                        })
                        .outputs())
                .containsEntry("unwound", List.of(100L, 100L))
                .containsEntry("desk.utilization", 1.0);
    }
}
