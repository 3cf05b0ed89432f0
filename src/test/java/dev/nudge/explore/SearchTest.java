package dev.nudge.explore;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nudge.InputException;
import dev.nudge.Protocol;
import dev.nudge.Result;
import dev.nudge.Simulation;
import dev.nudge.Sweep;
import dev.nudge.Verification;
import dev.nudge.sweep.LocalSweep;
import dev.nudge.tools.explore.Conclusion.Verdict;
import dev.nudge.tools.explore.Explorer;
import dev.nudge.tools.explore.Search;
import dev.nudge.tools.explore.SharedSearch;
import dev.nudge.tools.explore.Subject;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a search finds, and what it says. */
class SearchTest {
    @TempDir
    Path folder;

    @Test
    void oneSeedGivesOneAnswerOnAnyNumberOfThreads() {
        for (String careful : List.of("false", "true")) {
            Subject bank = new Subject(new Bank(), Map.of("careful", careful));
            Map<String, Object> alone = Searches.explore(bank, 200, 1).values();
            for (int threads : List.of(2, 7)) {
                Map<String, Object> shared =
                        Searches.explore(bank, 200, threads).values();
                for (String key : List.of("verdict", "digest", "violation")) {
                    assertThat(shared.get(key)).as(key).isEqualTo(alone.get(key));
                }
            }
        }
    }

    @Test
    void sharesOfASweepAddUpToTheWholeSearch() {
        for (String careful : List.of("false", "true")) {
            Subject bank = new Subject(new Bank(), Map.of("careful", careful));
            var experiment = new SharedSearch(bank, 1, Search.Limit.ofRuns(100), 3, 1).experiment("bank", List.of());
            var sweep = LocalSweep.onAllCores().run(experiment, folder.resolve(careful));
            Map<String, Object> shared =
                    Explorer.conclude(bank, 1, SharedSearch.tally(sweep)).values();
            Map<String, Object> whole = Searches.explore(bank, 100, 1).values();
            for (String key : List.of("verdict", "digest", "violation")) {
                assertThat(shared.get(key)).as(key).isEqualTo(whole.get(key));
            }
        }
    }

    @Test
    void aFailureIsShrunkAndSavedAndIsThenARegressionTest() {
        Exploration bank = Exploration.of(new Bank()).set("label", "a b%=\n#é").saveTo(folder);
        Path file = folder.resolve("counterexample.txt");
        assertThatThrownBy(() -> bank.check(1000))
                .isInstanceOf(AssertionError.class)
                .hasMessageContainingAll("With 2 faults and 1 operation", "crashes", "loses 1 of 1", file.toString());
        assertThatThrownBy(() -> Exploration.of(new Bank()).replay(file))
                .hasMessageContainingAll("\"no deposit is lost\" does not hold", "a b%= #é");
        Exploration.of(new Bank()).set("careful", true).replay(file);
        bank.set("careful", true).check(ofMillis(50));
    }

    @Test
    void anInvariantSeesEveryNodeAfterEachEvent() {
        ClusterScenario scenario = (cluster, _) -> {
            boolean[] holds = new boolean[2];
            cluster.role("node", 2).runs(node -> {
                node.sleep(ofMillis(10L * node.index()));
                holds[node.index()] = true;
                node.sleep(ofMillis(11));
                holds[node.index()] = false;
            });
            cluster.invariant("one holder", () -> !(holds[0] && holds[1]));
        };
        assertThat(Searches.explore(scenario, 1).text())
                .containsPattern("10.000 ms +node\\[1] +VIOLATION \"one holder\"");
    }

    @Test
    void aLackOfProgressIsNotShrunkToALackOfWork() {
        ClusterScenario scenario = (cluster, _) -> {
            cluster.survives(Fault.DROP);
            boolean[] served = {false};
            cluster.role("server", 1).runs(node -> node.onMessage(node::send));
            cluster.role("client", 1)
                    .runs(node -> node.repeat(ofMillis(100), _ -> {
                        node.send(0, "ping");
                        node.receive(Duration.ofDays(1));
                        served[0] = cluster.isHealed();
                    }));
            cluster.eventually("served", () -> served[0]);
        };
        assertThat(Searches.explore(scenario, 100).text())
                .contains("With 1 fault and 1 operation, \"served\" never holds");
    }

    @Test
    void whatWasNeverReachedOrNotDecidedIsNoPass() {
        ClusterScenario unreached = (cluster, _) -> {
            cluster.role("node", 1).runs(_ -> {});
            cluster.sometimes("an election", () -> false);
        };
        assertThat(Searches.explore(unreached, 5).verdict()).isEqualTo(Verdict.INCONCLUSIVE);
        assertThatThrownBy(() -> Exploration.of(unreached).check(5)).hasMessageContaining("\"an election\" never held");

        ClusterScenario hard = (cluster, _) -> {
            History<Integer, Integer> sum = cluster.<Integer, Integer, Integer>linearizable(
                            "sum", 0, (total, amount) -> new History.Step<>(total + amount, total))
                    .budget(1000);
            cluster.role("node", 1).runs(node -> {
                IntStream.range(0, 30).forEach(bit -> sum.call(node, 1 << bit));
                sum.call(node, 0).returned(-1);
            });
        };
        assertThatThrownBy(() -> Exploration.of(hard).check(2)).hasMessageContaining("\"sum\" was undecided in 2 runs");
    }

    @Test
    void anExceptionIsAFindingWithItsLine() {
        ClusterScenario scenario =
                Searches.alone(node -> node.after(ofMillis(3), () -> List.of().getFirst()));
        assertThatThrownBy(() -> Exploration.of(scenario).saveTo(folder).check(1))
                .hasMessageContainingAll("throws java.util.NoSuchElementException", "SearchTest.java:")
                .hasCauseInstanceOf(java.util.NoSuchElementException.class);
    }

    @Test
    void codeThatBlocksForRealIsAFinding() {
        ClusterScenario scenario = Searches.alone(_ -> new CompletableFuture<>().get());
        assertThat(Searches.explore(new Subject(scenario, Map.of(), Duration.ofSeconds(1)), 10, 2)
                        .text())
                .contains("Run 1 has", "does not return", "SearchTest.java:");
    }

    @Test
    @Tag("slow")
    void aRunWithoutEndIsAFinding() {
        ClusterScenario scenario = Searches.alone(node -> {
            Runnable[] again = new Runnable[1];
            again[0] = () -> node.after(Duration.ZERO, again[0]);
            again[0].run();
        });
        assertThat(Searches.explore(scenario, 1).text()).contains("the run does not end");
    }

    @Test
    void aModelThatDoesNotRepeatIsToldSo() {
        AtomicInteger runs = new AtomicInteger();
        ClusterScenario scenario = Searches.alone(node -> node.always("luck", runs.incrementAndGet() != 3));
        assertThat(Searches.explore(scenario, 10).text()).contains("\"luck\" does not hold", "not deterministic");
    }

    @Test
    void waitingCodeIsUnwoundByCrashesAndByTheEndOfTheRun() {
        Queue<Integer> entered = new ConcurrentLinkedQueue<>();
        Queue<Integer> left = new ConcurrentLinkedQueue<>();
        ClusterScenario scenario = (cluster, _) -> {
            cluster.survives(Fault.CRASH, Fault.PAUSE);
            cluster.role("node", 3)
                    .runs(node -> node.spawn(self -> {
                        entered.add(0);
                        try {
                            while (true) {
                                self.send(0, "tick");
                                self.sleep(ofMillis(200));
                            }
                        } finally {
                            left.add(0);
                        }
                    }));
        };
        Exploration.of(scenario).check(100);
        assertThat(left).hasSameSizeAs(entered).hasSizeGreaterThan(300);
    }

    @Test
    void misuseIsExplained() {
        assertThat(Searches.explore(Searches.alone(node -> node.after(Duration.ZERO, () -> node.sleep(ofMillis(1)))), 1)
                        .text())
                .contains("a callback cannot wait");
        assertThat(Searches.explore(Searches.alone(node -> node.send(1, "lost")), 1)
                        .text())
                .contains("no node has address 1");
        assertThatThrownBy(() ->
                        Exploration.of((cluster, _) -> cluster.role("idle", 1)).check(1))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("\"idle\" has no program");
        assertThatThrownBy(() -> Exploration.of(new Bank()).set("carful", true).check(1))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("careful");
    }

    @Test
    void oneRunIsAnOrdinaryModel() {
        Simulation bank = Simulation.of(new Bank());
        Result result = bank.run();
        assertThat((Long) result.outputs().get("messages")).isPositive();
        assertThat(bank.workers(2).protocol(Protocol.WINDOW).run().digest()).isEqualTo(result.digest());
        assertThat(bank.seed(2).run().digest()).isNotEqualTo(result.digest());
        assertThat(bank.until(ofMillis(50)).run().events()).isLessThan(result.events());
        assertThat(Sweep.of(bank).vary("careful", false, true).replications(60).run())
                .map(point -> point.estimate("violated").mean() > 0)
                .containsExactly(true, false);
        Verification.check(bank, ofMillis(200));
    }
}
