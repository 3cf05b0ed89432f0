package dev.nudge.activity;

import static dev.nudge.activity.Sites.fails;
import static dev.nudge.activity.Sites.logOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Activity;
import dev.nudge.Awaitable;
import dev.nudge.Body;
import dev.nudge.Container;
import dev.nudge.DeadlockException;
import dev.nudge.Interrupt;
import dev.nudge.Link;
import dev.nudge.ModelException;
import dev.nudge.Pe;
import dev.nudge.Resource;
import dev.nudge.Result;
import dev.nudge.Signal;
import dev.nudge.Store;
import dev.nudge.proof.Ways;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ResourceTest {
    private static Body holder(Resource resource, int priority, long ticks, Consumer<Object> log) {
        return pe -> {
            try (var _ = resource.acquire(priority)) {
                log.accept(pe.activity().name());
                pe.hold(ticks);
            } catch (Interrupt interrupt) {
                log.accept(pe.activity().name() + " lost what it had since "
                        + ((Resource.Request) interrupt.cause()).value());
            }
        };
    }

    @Test
    void requestsRankByPriorityAndThenByTimeAndReportUnasked() {
        Result result = Sites.run((pe, log) -> {
            Resource desk = pe.resource("desk", 1);
            pe.spawn("a", holder(desk, 5, 10, log));
            pe.spawn("b", holder(desk, 5, 10, log));
            pe.spawn("c", holder(desk, 5, 10, log));
            pe.spawn("d", holder(desk, 1, 10, log));
            pe.hold(80);
        });
        assertThat(Sites.logIn(result)).containsExactly("0 a", "10 d", "20 b", "30 c");
        assertThat(result.outputs()).containsEntry("desk.utilization", 0.5);
        assertThat(result.metric("desk.wait").mean()).isEqualTo(15);
        assertThat(result.metric("desk.queue").mean()).isEqualTo(60.0 / 80);
    }

    @Test
    void aLongQueueOfMixedPrioritiesKeepsItsOrderAsRequestsLeaveIt() {
        int[] priorities = new SplittableRandom(1).ints(300, 0, 5).toArray();
        List<String> served = logOf((pe, log) -> {
            Resource desk = pe.resource("desk", 0);
            for (int i = 0; i < priorities.length; i++) {
                int number = i;
                pe.spawn("customer", customer -> {
                    try (Resource.Request turn = desk.request(priorities[number])) {
                        if (turn.await(number % 3 == 0 ? 1 + number % 7 : 1000)) {
                            log.accept(number);
                        }
                    }
                });
            }
            pe.hold(10);
            desk.setCapacity(1);
        });
        assertThat(served)
                .containsExactlyElementsOf(IntStream.range(0, priorities.length)
                        .filter(number -> number % 3 != 0)
                        .boxed()
                        .sorted(Comparator.comparingInt(number -> priorities[number]))
                        .map(number -> "10 " + number)
                        .toList());
    }

    @Test
    void preemptionTakesTheSlotOfTheLowestHolder() {
        assertThat(logOf((pe, log) -> {
                    Resource desk = pe.resource("desk", 2);
                    pe.spawn("low", holder(desk, 9, 10, log));
                    pe.spawn("high", holder(desk, 1, 10, log));
                    pe.hold(3);
                    try (var _ = desk.preempt(5);
                            var _ = desk.preempt(5)) {
                        log.accept("both");
                    }
                }))
                .containsExactly("0 low", "0 high", "3 low lost what it had since 0", "10 both");
    }

    @Test
    void capacityCanRiseAndFall() {
        assertThat(logOf((pe, log) -> {
                    Resource desk = pe.resource("desk", 0);
                    List.of("a", "b", "c", "d").forEach(name -> pe.spawn(name, holder(desk, 0, 10, log)));
                    pe.hold(5);
                    desk.setCapacity(2);
                    pe.hold(1);
                    desk.setCapacity(1);
                    log.accept(desk.inUse() + " " + desk.queueLength());
                }))
                .containsExactly("5 a", "5 b", "6 2 2", "15 c", "25 d");
    }

    @Test
    void aGrantThatTiesWithATimeoutNeverLeaksTheSlot() {
        for (int lag = 0; lag < 4; lag++) {
            int turns = lag;
            List<String> log = logOf((pe, note) -> {
                Resource desk = pe.resource("desk", 1);
                Resource.Request first = desk.acquire();
                Activity waiter = pe.spawn("waiter", me -> {
                    Resource.Request turn = desk.request();
                    if (turn.await(5)) {
                        turn.close();
                    }
                });
                pe.hold(5);
                for (int i = 0; i < turns; i++) {
                    pe.hold(0);
                }
                first.close();
                waiter.join();
                pe.hold(1);
                note.accept(desk.inUse() + " " + desk.queueLength());
            });
            assertThat(log).containsExactly("6 0 0");
        }
    }

    @Test
    void storesFilterOrderAndFill() {
        assertThat(logOf((pe, log) -> {
                    Store<String> shelf = pe.store("shelf", 3, Comparator.comparingInt(String::length));
                    pe.spawn("picky", _ -> log.accept("picky " + shelf.get(item -> item.startsWith("z"))));
                    pe.spawn("stocker", _ -> List.of("ccc", "b", "a", "zz").forEach(shelf::put));
                    pe.hold(2);
                    log.accept(shelf.items() + " " + shelf.queueLength());
                    log.accept(shelf.get());
                }))
                .containsExactly("2 [b, a, ccc] 2", "2 b", "2 picky zz");
    }

    @Test
    void aGetWhoseWaitHasEndedTakesNothing() {
        assertThat(logOf((pe, log) -> {
                    Store<String> shelf = pe.store("shelf");
                    shelf.requestGet().or(pe.timeout(1)).await();
                    shelf.requestGet().await(1);
                    shelf.put("kept");
                    pe.hold(1);
                    log.accept(shelf.items());
                }))
                .containsExactly("3 [kept]");
    }

    @Test
    void cancellingTheHeadOfAContainersQueueWakesThoseBehindIt() {
        assertThat(logOf((pe, log) -> {
                    Container tank = pe.container("tank", 100, 10);
                    pe.spawn("lorry", _ -> tank.requestGet(50).await(7));
                    pe.hold(1);
                    tank.get(4);
                    log.accept(tank.level());
                }))
                .containsExactly("7 6");
    }

    @Test
    void aSignalWakesAllWhoWaitedEvenIfItIsResetAtOnce() {
        Result result = Sites.run((pe, log) -> {
            Signal bell = pe.signal("bell");
            for (int i = 0; i < 2; i++) {
                pe.spawnServer("pupil", _ -> {
                    while (true) {
                        log.accept(bell.await());
                    }
                });
            }
            pe.hold(45);
            bell.fire();
            bell.reset();
        });
        assertThat(Sites.logIn(result)).containsExactly("45 45", "45 45");
        assertThat(result.metric("bell.wait").mean()).isEqualTo(45);
        assertThat(result.metric("bell.queue").mean()).isEqualTo(2);
    }

    @Test
    void aWaitForASignalThatHasFiredCountsAsOneOfNoTime() {
        Result result = Sites.run((pe, _) -> {
            Signal open = pe.signal("open");
            pe.schedule(40, _ -> open.fire());
            open.await();
            open.await();
            open.await(5);
            open.or(pe.timeout(5)).await();
        });
        assertThat(result.metric("open.wait").count()).isEqualTo(4);
        assertThat(result.metric("open.wait").mean()).isEqualTo(10);
    }

    @Test
    void statisticsLeaveOutTheWarmUpAndEndWithTheirPhase() {
        Result result = Ways.agreed((model, _) -> {
            Pe site = model.pe("site");
            model.warmUp(10);
            site.process(pe -> {
                Resource desk = pe.resource("desk", 1);
                pe.hold(10);
                desk.acquire();
                pe.hold(10);
            });
            model.then(() -> site.process(pe -> {
                pe.resource("desk", 1);
                pe.hold(30);
            }));
        });
        assertThat(result.outputs()).containsEntry("desk.utilization", 0.25);
    }

    @Test
    void aDeadlockNamesWhoHoldsWhat() {
        fails(
                (pe, _) -> {
                    List<Resource> forks = List.of(pe.resource("left", 1), pe.resource("right", 1));
                    for (List<Resource> order : List.of(forks, forks.reversed())) {
                        pe.spawn(order == forks ? "Kant" : "Hume", me -> {
                            order.getFirst().acquire();
                            me.hold(3);
                            order.getLast().acquire();
                        });
                    }
                },
                DeadlockException.class,
                "site: Kant#",
                "waits for resource \"right\", held by Hume#",
                "waits for resource \"left\", held by Kant#",
                "since time 3 (ResourceTest.java:",
                "spawnServer");
    }

    @Test
    void misuseNamesTheActivityAndTheLine() {
        misuse("it released resource \"desk\" twice", pe -> {
            Resource.Request turn = pe.resource("desk", 1).acquire();
            turn.close();
            turn.close();
        });
        misuse("has a capacity of 10", pe -> pe.container("tank", 10, 0).get(11));
        misuse("must be at least 0, but is -1", pe -> pe.resource("desk", -1));
        misuse("make a new one for each wait", pe -> {
            Awaitable<Object> get = pe.store("shelf").requestGet();
            get.await(1);
            get.await(1);
        });
        misuse("so their statistics would mix", pe -> {
            pe.store("x");
            pe.signal("x");
        });
    }

    @Test
    void anotherPesResourceIsRefused() {
        for (Consumer<Resource> use : List.<Consumer<Resource>>of(Resource::acquire, Resource::queueLength)) {
            Ways.fails(
                    (model, _) -> {
                        Pe owner = model.pe("owner");
                        Pe guest = model.pe("guest");
                        Link<Resource> link = model.link(owner, guest, 1);
                        owner.process(pe -> pe.send(link, pe.resource("desk", 1)));
                        guest.process(pe -> pe.spawn("thief", me -> use.accept(me.read(link))));
                    },
                    ModelException.class,
                    "guest: thief#1 failed at time 1: it used resource \"desk\", which belongs to owner",
                    "(ResourceTest.java:");
        }
    }

    private static void misuse(String message, Body body) {
        fails(
                (pe, _) -> pe.spawn("sloppy", body),
                ModelException.class,
                "site: sloppy#",
                message + " (ResourceTest.java:");
    }
}
