package dev.nudge.explore;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.tools.explore.Conclusion;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each fault has its effect when it is claimed, and no other fault has that effect. */
@Tag("slow")
class FaultsTest {
    private static final int MESSAGES = 50;

    /** One node sends another the numbers from 0, and the receiver names whatever is odd about their arrival. */
    private static ClusterScenario stream(String forbidden, Fault... faults) {
        return (cluster, _) -> {
            cluster.survives(faults);
            cluster.periods(ofMillis(500), ofMillis(500));
            Role sender = cluster.role("sender", 1);
            Role receiver = cluster.role("receiver", 1);
            BitSet seen = new BitSet();
            int[] starts = {0};
            sender.runs(node -> {
                node.always("restart", !forbidden.equals("restart") || starts[0]++ == 0);
                for (int i = 0; i < MESSAGES; i++) {
                    long before = node.clock().millis();
                    node.send(receiver.address(0), new long[] {i, before});
                    node.sleep(ofMillis(10));
                    node.always(
                            "oversleep",
                            !forbidden.equals("oversleep") || node.clock().millis() - before <= 11);
                }
            });
            receiver.runs(node -> node.onMessage((_, message) -> {
                int number = (int) ((long[]) message)[0];
                long age = node.clock().millis() - ((long[]) message)[1];
                boolean happens = switch (forbidden) {
                    case "copy" -> seen.get(number);
                    case "overtaking" -> !seen.get(number) && number < seen.length();
                    case "gap" -> number > seen.length();
                    case "lateness" -> age > 6;
                    case "time travel" -> age < 0;
                    default -> false;
                };
                node.always(forbidden, !happens);
                seen.set(number);
            }));
        };
    }

    @ParameterizedTest
    @CsvSource({
        "copy, DUPLICATE CRASH",
        "overtaking, REORDER CRASH",
        "gap, DROP REORDER PARTITION ONE_WAY_PARTITION CRASH",
        "lateness, DELAY REORDER PAUSE CLOCK_DRIFT",
        "time travel, CLOCK_DRIFT",
        "oversleep, PAUSE",
        "restart, CRASH"
    })
    void anEffectHasItsCausesAndNoOthers(String effect, String causes) {
        Set<Fault> found = EnumSet.noneOf(Fault.class);
        for (Fault fault : EnumSet.range(Fault.DELAY, Fault.CLOCK_DRIFT)) {
            Conclusion conclusion = Searches.explore(stream(effect, fault), 150);
            if (conclusion.story() != null) {
                found.add(fault);
                assertThat(conclusion.story().run().script().faults()).hasSizeBetween(1, 2);
            }
        }
        assertThat(found).map(Fault::name).containsExactlyInAnyOrder(causes.split(" ", -1));
    }

    /** Returns each state of two files that a restart finds, after three writes of which the first was synced. */
    private static Set<String> disksAfterCrash(Fault... faults) {
        Set<String> states = java.util.concurrent.ConcurrentHashMap.newKeySet();
        ClusterScenario scenario = (cluster, _) -> {
            cluster.survives(faults);
            cluster.role("node", 1).runs(node -> {
                Disk disk = node.disk();
                if (disk.read("a", byte[].class).isEmpty()) {
                    disk.write("a", new byte[1]);
                    disk.sync();
                    disk.write("a", new byte[2]);
                    disk.append("b", "b");
                } else {
                    states.add(disk.read("a", byte[].class).getFirst().length + "" + disk.read("b", String.class));
                }
            });
        };
        assertThat(Searches.explore(scenario, 3000).story()).isNull();
        return states;
    }

    @Test
    void aDiskKeepsLosesOrTearsWhatWasNotSynced() {
        assertThat(disksAfterCrash(Fault.CRASH)).containsExactlyInAnyOrder("1[]", "2[b]");
        assertThat(disksAfterCrash(Fault.CRASH, Fault.LOST_WRITE)).containsExactlyInAnyOrder("1[]", "2[]", "2[b]");
        assertThat(disksAfterCrash(Fault.CRASH, Fault.TORN_WRITE))
                .containsExactlyInAnyOrder("0[]", "0[b]", "1[]", "1[b]", "2[]", "2[b]");
    }

    @Test
    void anExemptRoleIsSpared() {
        ClusterScenario scenario = (cluster, _) -> {
            cluster.survives(Fault.CRASH);
            int[] starts = new int[2];
            cluster.role("spared", 1).exemptFrom(Fault.CRASH).runs(node -> node.always("one start", starts[0]++ == 0));
            cluster.role("other", 1).runs(_ -> starts[1]++);
            cluster.sometimes("the other restarts", () -> starts[1] > 1);
        };
        assertThat(Searches.explore(scenario, 300).verdict()).isEqualTo(Conclusion.Verdict.PASSED);
    }

    @Test
    void codeThatCatchesItsCrashHasNoFurtherEffect() {
        ClusterScenario scenario = (cluster, _) -> {
            cluster.survives(Fault.CRASH);
            boolean[] caught = {false};
            cluster.role("sink", 1)
                    .runs(node -> node.onMessage((_, message) -> node.always("alive", message.equals("alive"))));
            cluster.role("library", 1).runs(node -> {
                try {
                    node.send(0, "alive");
                } catch (Throwable crash) {
                    caught[0] = true;
                    node.send(0, "dead");
                }
            });
            cluster.sometimes("a crash is caught", () -> caught[0]);
        };
        assertThat(Searches.explore(scenario, 300).verdict()).isEqualTo(Conclusion.Verdict.PASSED);
    }

    @Test
    void aRareChoiceIsTakenAndTold() {
        ClusterScenario scenario =
                (cluster, _) -> cluster.role("node", 1).runs(node -> node.always("usual", !node.rarely("disk full")));
        assertThat(Searches.explore(scenario, 1000).text())
                .contains("With 1 fault", "takes the rare choice \"disk full\"");
    }
}
