package dev.nudge.activity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.nudge.Body;
import dev.nudge.DeadlockException;
import dev.nudge.Link;
import dev.nudge.ModelException;
import dev.nudge.Pe;
import dev.nudge.ProcessContext;
import dev.nudge.Resource;
import dev.nudge.Result;
import dev.nudge.Simulation;
import dev.nudge.Store;
import dev.nudge.cli.Cli;
import dev.nudge.proof.Ways;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a run says of activities and messages that never get their turn, and what span its averages cover. */
class UnfinishedActivitiesTest {
    private static final String HERE = "(UnfinishedActivitiesTest.java:";

    private static Result runUntil(long end, Body body) {
        return Ways.agreed((model, _) -> {
            model.until(end);
            model.pe("site").process(body);
        });
    }

    private static void arriveEvery(ProcessContext pe, long gap, Body customer) {
        while (true) {
            pe.spawn("customer", customer);
            pe.hold(gap);
        }
    }

    private static void serve(ProcessContext pe, Resource desk, long ticks) {
        try (var _ = desk.acquire()) {
            pe.hold(ticks);
        }
    }

    private static int nextLine() {
        return new Throwable().getStackTrace()[1].getLineNumber() + 1;
    }

    @Test
    void aTimeoutThatNobodyWaitsForStretchesNoAverage() {
        Body patient = pe -> {
            try (var turn = pe.resource("desk", 1).request()) {
                turn.or(pe.timeout(700)).await();
                pe.hold(20);
            }
        };
        for (Result result : List.of(Sites.run((pe, _) -> patient.run(pe)), runUntil(300, patient))) {
            assertThat(result.outputs()).containsEntry("desk.utilization", 1.0);
            assertThat(result.measuredUntil()).isEqualTo(20);
        }
    }

    @Test
    void norDoesItHideADeadlock() {
        Ways.fails(
                (model, _) -> {
                    model.until(300);
                    model.pe("site").process(pe -> {
                        var _ = pe.timeout(700);
                        pe.signal("never").await();
                    });
                },
                DeadlockException.class,
                "signal \"never\"");
    }

    @Test
    void aSlotThatIsNeverReleasedIsNamedWithItsLineAndSoAreThoseLeftWaiting() {
        int[] line = {0};
        Result result = runUntil(400, pe -> {
            Resource crane = pe.resource("crane", 2);
            arriveEvery(pe, 10, _ -> {
                line[0] = nextLine();
                crane.acquire();
            });
        });
        assertThat(result.warnings()).hasSize(2).allMatch(warning -> warning.contains(HERE + line[0] + ")"));
        assertThat(result.warnings().getFirst()).contains("customer#1 finished without releasing", "2 in all");
        assertThat(result.warnings().getLast()).contains("\"crane\" ended with 38 left waiting");
    }

    @Test
    void slotsThatAreHandedOverAndReleasedAreNotTakenForLost() {
        Result result = runUntil(405, pe -> {
            Resource bed = pe.resource("bed", 2);
            arriveEvery(pe, 10, admission -> {
                Resource.Request held = bed.acquire();
                admission.schedule(15, _ -> held.close());
            });
        });
        assertThat(result.metric("bed.inUse").total()).isPositive();
        assertThat(result.warnings()).isEmpty();
    }

    @Test
    void aCycleOfWaitsIsNamedAlthoughTheRunGoesOn() {
        Result result = runUntil(100, pe -> {
            List<Resource> tools = List.of(pe.resource("saw", 1), pe.resource("vice", 1));
            for (List<Resource> order : List.of(tools, tools.reversed())) {
                pe.spawn("joiner", me -> {
                    try (var _ = order.getFirst().acquire()) {
                        me.hold(2);
                        serve(me, order.getLast(), 1);
                    }
                });
            }
            arriveEvery(pe, 10, _ -> {});
        });
        assertThat(result.warnings())
                .first()
                .asString()
                .contains("deadlocked", "joiner#1 waits for resource \"vice\", held by joiner#2", "\"saw\"", HERE);
    }

    @Test
    void soIsACycleThroughAWaitForAll() {
        Result result = runUntil(100, pe -> {
            List<Resource> tools = List.of(pe.resource("saw", 1), pe.resource("vice", 1));
            for (List<Resource> order : List.of(tools, tools.reversed())) {
                pe.spawn("joiner", me -> {
                    try (var _ = order.getFirst().acquire()) {
                        me.hold(2);
                        order.getLast().request().and(me.timeout(500)).await();
                    }
                });
            }
        });
        assertThat(result.warnings()).first().asString().contains("deadlocked", "joiner#1", "joiner#2");
    }

    @Test
    void aDispatcherThatWaitsForASlotThatItHandedOutIsNotDeadlocked() {
        Result result = runUntil(205, pe -> {
            Resource van = pe.resource("van", 1);
            while (true) {
                Resource.Request taken = van.acquire();
                pe.spawn("trip", trip -> {
                    trip.hold(10);
                    taken.close();
                });
            }
        });
        assertThat(result.warnings()).isEmpty();
    }

    @Test
    void jobsThatPileUpInAStoreAreNamedAndAStockIsNot() {
        for (int stock : List.of(0, 900)) {
            Result result = runUntil(6000, pe -> {
                Store<Long> jobs = pe.store("jobs");
                LongStream.range(0, stock).forEach(jobs::put);
                pe.spawnServer("worker", worker -> {
                    for (; ; worker.hold(stock == 0 ? 12 : 9)) {
                        jobs.get();
                    }
                });
                arriveEvery(pe, 10, _ -> jobs.put(0L));
            });
            assertThat(result.warnings()).hasSize(stock == 0 ? 1 : 0).allMatch(text -> text.contains("with 100 items"));
        }
    }

    @Test
    void thoseWhoWaitForEverOnASignalOrAnEmptiedPoolAreNamed() {
        Result unsignalled = runUntil(500, pe -> {
            var bell = pe.signal("bell");
            arriveEvery(pe, 10, _ -> bell.await());
        });
        assertThat(unsignalled.warnings())
                .singleElement()
                .asString()
                .contains("\"bell\" ended with 50 left waiting", HERE);
        Result drained = runUntil(500, pe -> {
            for (var tokens = pe.container("tokens", 20, 20); ; pe.hold(1)) {
                var _ = pe.schedule(1000, _ -> {});
                tokens.get(1);
            }
        });
        assertThat(drained.warnings()).singleElement().asString().contains("\"tokens\" ended with 1 left waiting");
    }

    @Test
    void aWaitBehindAHolderWhoCanGoOnIsNoCycle() {
        Result result = runUntil(100, pe -> {
            Resource bench = pe.resource("bench", 2);
            pe.spawn("slow", me -> serve(me, bench, 500));
            pe.spawn("greedy", me -> {
                try (var _ = bench.acquire()) {
                    serve(me, bench, 1);
                }
            });
        });
        assertThat(result.warnings()).noneMatch(warning -> warning.contains("deadlocked"));
    }

    @Test
    void anOverloadedResourceIsNamedAndABusyOneIsNot() {
        for (long service : List.of(9L, 12L)) {
            Result result = runUntil(20_000, pe -> {
                Resource desk = pe.resource("desk", 1);
                arriveEvery(pe, 10, me -> serve(me, desk, me.random().nextLong(2 * service + 1)));
            });
            assertThat(result.warnings()).hasSize(service > 10 ? 1 : 0).allMatch(text -> text.contains("left waiting"));
        }
    }

    @Test
    void idleWorkersAtAStoreAreNoBacklog() {
        Result result = runUntil(1000, pe -> {
            Store<Long> jobs = pe.store("jobs");
            for (int worker = 0; worker < 40; worker++) {
                pe.spawnServer("worker", _ -> jobs.get());
            }
            pe.hold(2000);
        });
        assertThat(result.warnings()).isEmpty();
    }

    @Test
    void aResourcesSeriesAreCheckedForASteadyState(@TempDir Path folder) throws IOException {
        Path source = Files.writeString(folder.resolve("Pile.java"), """
                public class Pile implements dev.nudge.Scenario {
                    public void build(dev.nudge.Model model, dev.nudge.Parameters parameters) {
                        model.pe("yard").process(pe -> {
                            for (var crates = pe.store("crates"); ; pe.hold(3)) crates.put("crate");
                        });
                    }
                }
                """);
        assertThat(Cli.succeeds("run", source.toString(), "--until=6000", "--period=100")
                        .err())
                .contains("the run has not settled: \"crates.level\"");
    }

    @Test
    void aProcessThatFallsBehindItsMessagesIsNamed() {
        for (long service : List.of(10L, 20L)) {
            Result result = Ways.agreed((model, _) -> {
                Pe door = model.pe("door");
                Pe clerk = model.pe("clerk");
                Link<Long> line = model.link(door, clerk, 1);
                door.process(pe -> {
                    for (; ; pe.hold(10)) {
                        pe.send(line, 0L);
                    }
                });
                clerk.server(pe -> {
                    for (; ; pe.hold(service)) {
                        pe.readLong(line);
                    }
                });
                model.until(4000);
            });
            assertThat(result.warnings())
                    .hasSize(service > 10 ? 1 : 0)
                    .allMatch(warning -> warning.startsWith("clerk ended with 198 messages unread"));
        }
    }

    @Test
    void aSlotThatWasPreemptedWithNobodyToldIsAnError() {
        Sites.fails(
                (pe, _) -> {
                    Resource bay = pe.resource("bay", 1);
                    pe.spawn("gate", gate -> {
                        Resource.Request parked = bay.acquire(7);
                        gate.spawn("lorry", lorry -> {
                            lorry.hold(9);
                            parked.close();
                        });
                    });
                    pe.hold(2);
                    bay.preempt(1).close();
                },
                ModelException.class,
                "lorry#",
                "had been preempted",
                "await()",
                HERE);
    }

    @Test
    void aFailedAssertionIsPlacedInTheModel() {
        Simulation failing = Simulation.of((model, _) ->
                model.pe("site").process(pe -> pe.spawn("checker", _ -> assertEquals(1, 2))));
        assertThatThrownBy(failing::run).hasMessageContaining(HERE);
    }

    @Test
    void anActionSeesNoActivitysScopedValues() {
        ScopedValue<String> who = ScopedValue.newInstance();
        assertThat(Sites.logOf((pe, log) -> {
                    pe.schedule(4, _ -> log.accept(who.orElse("nobody")));
                    ScopedValue.where(who, "main").run(() -> {
                        pe.atEndOfInstant(_ -> log.accept(who.orElse("nobody")));
                        pe.hold(6);
                        log.accept(who.get());
                    });
                }))
                .containsExactly("0 nobody", "4 nobody", "6 main");
    }
}
