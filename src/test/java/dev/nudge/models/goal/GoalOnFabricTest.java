package dev.nudge.models.goal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.nudge.DeadlockException;
import dev.nudge.Result;
import dev.nudge.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class GoalOnFabricTest {
    private static final String PAIR = """
            num_ranks 2
            rank 0 {
              work: calc 1000
              out: send 4086b to 1 tag 7
              out requires work
            }
            rank 1 {
              in: recv 4086b from -1 tag 7
              meanwhile: calc 50 cpu 1
              after: calc 500
              meanwhile irequires in
              after requires in
            }
            """;

    @TempDir
    Path folder;

    private Simulation onFabric(String text) throws IOException {
        return onFabric(Files.writeString(folder.resolve("s.goal"), text));
    }

    private static Simulation onFabric(Path file) {
        return Simulation.of(GoalSchedule.load(file)).set("network", "fabric").workers(1);
    }

    private static double makespan(Simulation simulation) {
        return (Double) simulation.run().outputs().get("makespan");
    }

    private static String allToAll(int ranks, int bytes) {
        StringBuilder text = new StringBuilder("num_ranks " + ranks + "\n");
        for (int rank = 0; rank < ranks; rank++) {
            text.append("rank " + rank + " {\n");
            for (int step = 1; step < ranks; step++) {
                int peer = (rank + step) % ranks;
                text.append("send " + bytes + "b to " + peer + "\nrecv " + bytes + "b from " + peer + "\n");
            }
            text.append("}\n");
        }
        return text.toString();
    }

    @Test
    void aReceiveEndsWithTheLastByteAndASendWithItsAcknowledgement() throws IOException {
        // Two links of 1,000 ns, on which the packet takes 332 and the acknowledgement 5.12.
        List<Double> finish = List.of(5674.24, 1000 + 2 * 1332 + 500.0);
        assertThat(onFabric(PAIR)
                        .set("tiers", 2)
                        .set("oversubscription", 2)
                        .run()
                        .outputs())
                .containsEntry("finish", finish);
        Path binary = Files.write(folder.resolve("s.bin"), BinaryForm.of(PAIR));
        assertThat(onFabric(binary).set("oversubscription", 2).run().outputs()).containsEntry("finish", finish);
    }

    @Test
    void ranksThatAreSpreadOutAreFurtherApart() throws IOException {
        Simulation pair = onFabric(PAIR).set("oversubscription", 2);
        assertThat(makespan(pair.set("placement", "spread"))).isEqualTo(1000 + 4 * 2337.12);
    }

    @Test
    void anAllToAllIsAsMuchSlowerAsItsRacksUplinksImply() throws IOException {
        Simulation exchange = onFabric(allToAll(32, 200_000)).set("tiers", 2);
        // Of a host's 31 messages, 28 leave its rack of four, over a quarter of the capacity.
        double implied = 4 * 28 / 31.0;
        assertThat(makespan(exchange.set("oversubscription", 4)) / makespan(exchange))
                .isBetween(0.85 * implied, 1.15 * implied);
    }

    @Test
    void theDigestIsTheSameOnAnyNumberOfWorkers() throws IOException {
        Simulation exchange = onFabric(allToAll(12, 30_000)).set("placement", "random");
        assertThat(List.of(
                        exchange.workers(2).run().digest(),
                        exchange.workers(16).run().digest()))
                .containsOnly(exchange.run().digest());
    }

    @Test
    void aPeersMessagesGoInOrderAndBackToBack() throws IOException {
        String sends = "num_ranks 3\nrank 0 {\n" + "send 408600b to 1\n".repeat(4) + "}\n";
        Result result = onFabric(sends + """
                rank 1 {
                  first: recv 408600b from 0
                  on: send 1b to 2
                  on requires first
                """ + "recv 408600b from 0\n".repeat(3) + "}\nrank 2 {\nrecv 1b from 1\n}\n")
                .set("tiers", 2)
                .set("oversubscription", 4)
                .run();
        // Each message is 100 packets of 332 ns, and a hop through the switch adds 2,332.
        List<?> finish = (List<?>) result.outputs().get("finish");
        assertThat((Double) finish.get(1)).isCloseTo(400 * 332 + 2332, within(50.0));
        assertThat((Double) finish.get(2)).isCloseTo(100 * 332 + 2332 + 2010, within(50.0));
    }

    @Test
    void aShortMessageDoesNotOvertakeALongOneOnAnotherPath() throws IOException {
        Simulation slowed = onFabric("""
                num_ranks 16
                rank 0 {
                  send 40000b to 15 tag 1
                  send 1b to 15 tag 2
                }
                rank 15 {
                  long: recv 40000b from 0 tag 1
                  short: recv 1b from 0 tag 2
                  work: calc 1000000
                  work requires short
                }
                """).set("failed", 1);
        Simulation swapped = onFabric(
                        Files.readString(folder.resolve("s.goal")).replace("requires short", "requires long"))
                .set("failed", 1);
        assertThat(makespan(slowed)).isGreaterThanOrEqualTo(makespan(swapped));
    }

    @Test
    void aScheduleCutShortClaimsNoMakespan() throws IOException {
        Result result = onFabric(PAIR).until(500_000).run();
        assertThat((Double) result.outputs().get("makespan")).isNaN();
        assertThat(result.outputs()).containsEntry("notStarted", 1L);
        Result logGops = Simulation.of(GoalSchedule.load(folder.resolve("s.goal")))
                .until(500)
                .run();
        assertThat(logGops.warnings()).singleElement().asString().contains("ranks had not finished");
    }

    @Test
    void whatCannotFinishIsExplained() throws IOException {
        assertThatThrownBy(onFabric(PAIR.replace("to 1 tag 7", "to 1 tag 8"))::run)
                .isInstanceOf(DeadlockException.class)
                .hasMessageContainingAll("rank 1 waits for a match to in (", "rank 1 never receives out (");
        assertThatThrownBy(onFabric(PAIR.replace("calc 1000", "calc 900000000000000000"))::run)
                .hasMessageContaining("line 3) would end after the longest time");
        assertThatThrownBy(onFabric("num_ranks 65").set("topology", "examples/fabric/leaf-spine.topo")::run)
                .hasMessageEndingWith("has 65 ranks, but the topology has only 64 hosts");
    }
}
