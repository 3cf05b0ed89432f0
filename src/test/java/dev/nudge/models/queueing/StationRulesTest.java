package dev.nudge.models.queueing;

import static dev.nudge.models.queueing.Networks.output;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.nudge.DeadlockException;
import dev.nudge.InputException;
import dev.nudge.Result;
import dev.nudge.Simulation;
import dev.nudge.proof.Ways;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small networks without chance, whose outputs can be worked out by hand. */
class StationRulesTest {
    @TempDir
    Path folder;

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            the surplus is lost          | 5 | a: {capacity: 2, service: {constant: 1}}                                          | stations.a.lostShare | 0.6
            patience ends with service   | 4 | a: {patience: 3, service: {constant: 2}}                                          | stations.a.renegedShare | 0.5
            blocking holds the server    | 3 | a: {service: {constant: 1}, next: b}, b: {capacity: 1, whenFull: block, service: {constant: 5}} | stations.a.meanResponse | 6
            a place is kept in transit   | 2 | a: {service: {constant: 1}, next: b, delay: 3}, b: {capacity: 1, whenFull: block, service: {constant: 1}} | meanEndToEnd | 7
            a batch leaves together      | 5 | a: {batch: 3, service: {constant: 1}}                                             | meanEndToEnd | 1.4
            a short batch waits          | 5 | a: {batch: {max: 3, wait: 4}, service: {constant: 1}}                             | meanEndToEnd | 2.6
            a batch needs its least      | 5 | a: {batch: {min: 3, max: 3}, service: {constant: 1}}                              | completed | 3
            sharing slows everyone       | 4 | a: {servers: 2, discipline: sharing, service: {constant: 1}}                      | meanEndToEnd | 2
            a shift's last is finished   | 2 | a: {servers: {0: 1, 2: 0, 10: 1}, service: {constant: 3}}                         | meanEndToEnd | 7.5
            or interrupted               | 1 | a: {servers: {0: 1, 2: 0, 10: 1}, whenShiftEnds: interrupt, service: {constant: 3}} | stations.a.meanWait | 8
            overtime counts as duty      | 2 | a: {servers: {0: 2, 2: 0}, service: {constant: 3}}                                | stations.a.utilization | 0.75
            shifts repeat                | 2 | a: {servers: {0: 1, 2: 0, repeat: 10}, service: {constant: 3}}                    | meanEndToEnd | 7.5
            a breakdown interrupts       | 1 | a: {breakdown: {after: 3, repair: 5}, service: {constant: 4}}                     | meanEndToEnd | 9
            but not what is ending       | 1 | a: {breakdown: {after: 3, repair: 5}, service: {constant: 2}}                     | meanEndToEnd | 2
            some servers break down      | 2 | a: {servers: 2, breakdown: {after: 3, repair: 5, servers: 1}, service: {constant: 4}} | meanEndToEnd | 5
            turns go by weight           | 8 | a: {routing: round-robin, next: {b: 3, c: 1}}, b: {servers: 9, service: {constant: 1}}, c: {servers: 9, service: {constant: 5}} | meanEndToEnd | 2
            the shortest queue is taken  | 6 | a: {routing: shortest-queue, next: [b, c, d], delay: 1}, b: &s {service: {constant: 2}}, c: *s, d: *s | meanEndToEnd | 4
            two choices differ           | 6 | a: {routing: two-choices, next: [b, c]}, b: &s {service: {constant: 2}}, c: *s   | meanEndToEnd | 4
            a join waits for the last    | 1 | a: {routing: fork, next: [b, c], join: j}, b: {service: {constant: 2}, next: j, delay: 4}, c: {service: {constant: 5}}, j: {service: {constant: 1}} | meanEndToEnd | 7
            forks nest                   | 1 | a: {routing: fork, next: [b, c], join: j}, b: {routing: fork, next: [c, d], join: j}, c: &s {service: {constant: 2}}, d: *s, j: *s | meanEndToEnd | 6
            a lost branch fails a fork   | 2 | a: {routing: fork, next: [b, c]}, b: {capacity: 1, service: {constant: 2}}, c: {service: {constant: 1}} | failed | 1
            unless enough are left       | 2 | a: {routing: fork, next: [b, c], join: {first: 1}}, b: {capacity: 1, service: {constant: 2}}, c: {service: {constant: 3}} | meanEndToEnd | 4
            pauses grow up to a limit    | 1 | a: {next: b, timeout: 1, cancel: true, retry: {times: 9, backoff: 1, factor: 3, maxBackoff: 5}}, b: {servers: {0: 0, 10: 1}, service: {constant: 0.5}} | meanEndToEnd | 12.5
            late replies do not count    | 3 | a: {next: b, timeout: 3}, b: {service: {constant: 2}}                             | failed | 2
            and are served all the same  | 3 | a: {next: b, timeout: 3}, b: {service: {constant: 2}}                             | stations.b.meanResponse | 4
            unless they are cancelled    | 3 | a: {next: b, timeout: 3, cancel: true}, b: {service: {constant: 2}}               | stations.b.meanResponse | 3
            as are their own requests    | 3 | a: {next: m, timeout: 3, cancel: true}, m: {next: b, retry: 1}, b: {service: {constant: 2}} | stations.b.meanResponse | 3
            a hedge goes elsewhere       | 1 | a: {routing: round-robin, next: {b: 9, c: 1}, hedge: 2}, b: {service: {constant: 9}}, c: {service: {constant: 1}} | meanEndToEnd | 3
            a hop adds no time           | 1 | a: {service: {constant: 1}, next: b}, b: {service: {constant: 1}}                 | meanEndToEnd | 2
            """)
    void aGroupThatArrivesAtTimeOne(String rule, int size, String stations, String path, double expected)
            throws IOException {
        Files.writeString(folder.resolve("one.csv"), "1\n");
        Result result = Networks.of(
                        folder,
                        "until: 50\narrivals: {a: {trace: one.csv, start: 0, batch: %d}}\nstations: {%s}"
                                .formatted(size, stations))
                .run();
        assertThat(output(result, path)).isCloseTo(expected, within(1e-4));
    }

    @Test
    void theLastToComeIsServedFirst() {
        Result result = Networks.of(
                        folder,
                        "until: 7.6\narrivals: {a: {constant: 1}}\nstations: {a: {discipline: lifo, service: {constant: 3.25}}}")
                .run();
        assertThat(output(result, "stations.a.meanWait")).isEqualTo(0.25 / 2);
    }

    @Test
    void aCustomerChangesClassOnLeaving() {
        Result result = Networks.of(folder, """
                until: 50
                classes: {new: , old: }
                customers: {a: {new: 1}}
                stations:
                  a: {classes: {new: {service: {constant: 1}, next: a, becomes: old}, old: {service: {constant: 5}}}}
                """).run();
        assertThat(output(result, "classes.old.meanEndToEnd")).isEqualTo(6);
        assertThat(output(result, "classes.new.completed")).isZero();
    }

    @Test
    void aBlockingCycleIsADeadlockUnlessSomeoneCanGiveUp() {
        String cycle = """
                until: 100
                customers: {a: 2, b: 2, feed: 1}
                stations:
                  feed: {service: {constant: 0.5}, next: a}
                  a: {capacity: 2, whenFull: block, service: {constant: 1}, next: b}
                  b: {capacity: 2, whenFull: block, service: {constant: 2}, next: a}
                """;
        Ways.fails(Networks.load(folder, cycle), DeadlockException.class, "deadlock at 2 units", "a -> b -> a");
        assertThat(Networks.of(folder, cycle.replace("a: 2, b: 2, feed: 1", "a: 2, b: 1"))
                        .run()
                        .cutShort())
                .isTrue();
        Result impatient = Networks.of(folder, cycle)
                .set("stations.a.patience", 5)
                .set("stations.b.patience", 5)
                .run();
        assertThat(output(impatient, "stations.b.throughput")).isGreaterThan(0.4);
    }

    @Test
    void onlyStationsThatMustSeeEachOtherShareAPartition() {
        QueueingNetwork network = Networks.load(folder, """
                until: 300
                period: 10
                classes: {x: {priority: 1}, y: }
                arrivals: {in: [{rate: {0: 1, 50: 2, repeat: 100}, class: x}, {exponential: 2, class: y, batch: 2}]}
                stations:
                  in: {servers: 2, discipline: preemptive, service: {exponential: 0.5}, next: {lb: 0.5, caller: 0.5}}
                  lb: {routing: two-choices, next: [w1, w2, w3]}
                  w1: &w {discipline: sharing, service: {exponential: 1}, next: {in: 0.1, out: 0.9}, delay: 0.5}
                  w2: *w
                  w3: *w
                  caller: {routing: fork, next: [s1, s2], timeout: 3, retry: 2, hedge: 1, cancel: true}
                  s1: &s {capacity: 4, patience: 2, service: {exponential: 0.5}, breakdown: {after: 40, repair: 3}}
                  s2: *s
                  out: {batch: {max: 3, wait: 1}, service: {exponential: 1}, becomes: {x: 0.5}}
                """);
        Result result = Ways.agreed(network);
        assertThat(Simulation.of(network).workers(2).partitionPerPe().run().partitions())
                .isEqualTo(4 + 2);
        long inside = result.metric("entered").total()
                - result.metric("completed").total()
                - result.metric("failed").total();
        assertThat(inside).isBetween(0L, 40L);
    }

    @Test
    void aFileOfTheFirstReleaseGainsOutputsUnlessItNamesItsFormat() {
        String plain = "until: 50\ncustomers: {a: 3}\nstations: {a: {service: {constant: 2}}}\n";
        Result gaining = Networks.of(folder, plain).run();
        Result kept = Networks.of(folder, "format: 1\n" + plain).run();
        assertThat(output(gaining, "stations.a.meanWait")).isEqualTo(2);
        assertThat(kept.outputs().toString()).doesNotContain("meanWait");
        assertThat(kept.digest()).isEqualTo(gaining.digest());
        assertThat(Networks.of(folder, "format: 1\nperiod: 5\n" + plain).run().outputs())
                .isEqualTo(gaining.outputs());
    }

    @Test
    void aQueueThatKeepsGrowingIsNamed() {
        Simulation network = Networks.of(
                folder, "until: 2000\narrivals: {a: {rate: 1}}\nstations: {a: {service: {exponential: 1.3}}}");
        assertThat(network.run().warnings()).singleElement().asString().contains("\"a\"", "no steady state");
        assertThat(network.set("stations.a.servers", 2).run().warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            discipline: fifi                          | discipline must be one of fifo, lifo, priority, preemptive, sharing
            whenFull: block                           | "whenFull" has no meaning without "capacity"
            capacity: 0                               | capacity must be at least 1
            capacity: 1                               | starts with 2 customers, but its capacity is 1
            servers: {5: 2}                           | must start at time 0
            servers: {0: 2, 9: 1, repeat: 9}          | "repeat" must be after the last change
            servers: {0: 0}                           | never has a server
            discipline: sharing, batch: 2             | "batch" has no meaning with the discipline sharing
            capacity: 2, batch: {min: 3, max: 4}      | waits for a batch of 3
            timeout: 5                                | use "patience"
            next: a, timeout: 5                       | "join: a"
            routing: fork, next: {b: 1, a: 0.5}       | their numbers cannot differ
            routing: fork, next: b, join: {first: 2}  | first must be at most 1
            next: b, join: {first: 1}                 | without "routing: fork"
            next: [b, b]                              | duplicate key "b"
            classes: {gold: }                         | unknown class "gold"; declare it
            patience: {pareto: {shape: 1, scale: 2}}  | must be above 1
            patience: {triangular: [1, 3, 2]}         | must rise
            patience: {gamma: {shape: 2}}             | lacks "scale"
            """)
    void aMistakeIsLocated(String keys, String cause) {
        String yaml =
                "until: 9\nstations: {b: {service: {constant: 1}}, a: {service: {constant: 1}, %s}}\ncustomers: {a: 2}"
                        .formatted(keys);
        assertThatThrownBy(Networks.of(folder, yaml)::run)
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(cause.startsWith("starts") ? "n.yaml:3: " : "n.yaml:2: ", cause);
    }

    @Test
    void everyClassThatCanComeNeedsAService() {
        Simulation network = Networks.of(folder, """
                until: 9
                classes: {x: , y: }
                arrivals: {a: [{rate: 1, class: x}]}
                stations:
                  a: {classes: {x: {service: {constant: 1}}}}
                """);
        assertThat(network.run().events()).isPositive();
        assertThatThrownBy(network.set("arrivals.a.0.class", "y")::run)
                .hasMessageContainingAll("n.yaml:5", "class \"y\"");
        assertThatThrownBy(network.set("arrivals.a", "{rate: 1}")::run).hasMessageContaining("class: x");
    }
}
