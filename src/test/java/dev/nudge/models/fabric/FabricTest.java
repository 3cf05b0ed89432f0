package dev.nudge.models.fabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.nudge.Result;
import dev.nudge.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class FabricTest {
    /** In nanoseconds at 100 Gb/s: a full packet, and a header. */
    private static final double PACKET = 332;

    private static final double HEADER = 5.12;
    private static final int PAYLOAD = 4086;

    @TempDir
    Path folder;

    private Simulation matrix(String... lines) throws IOException {
        Path file = Files.writeString(folder.resolve("m.cm"), String.join("\n", lines));
        return Simulation.of(FabricScenario.load(file, Tooling.PLAIN)).workers(1);
    }

    private static Simulation pattern(String settings) {
        Simulation simulation = Simulation.of(FabricScenario.ofPatterns(Tooling.PLAIN))
                .set("hosts", 16)
                .workers(1);
        for (String setting : settings.split(" ", -1)) {
            simulation = simulation.set(setting.replaceAll("=.*", ""), setting.replaceAll(".*=", ""));
        }
        return simulation;
    }

    private static double[] finish(Result result) {
        return ((List<?>) result.outputs().get("finish"))
                .stream().mapToDouble(time -> (Double) time).toArray();
    }

    private static double output(Result result, String name) {
        return ((Number) result.outputs().get(name)).doubleValue();
    }

    /** Store and forward over some links of a microsecond, and the last acknowledgement back. */
    private static double loneTime(int packets, int links) {
        return (packets + links - 1) * PACKET + links * (2000 + HEADER);
    }

    @ParameterizedTest
    @CsvSource({"1, 2, 1", "2, 4, 100", "15, 6, 1", "15, 6, 20000"})
    void aLoneFlowTakesTheTimeThatArithmeticGives(int target, int links, int packets) throws IOException {
        Result result = matrix("Nodes 16", "Connections 1", "0->" + target + " start 7 size " + packets * PAYLOAD)
                .run();
        assertThat(output(result, "makespan")).isCloseTo(7000 + loneTime(packets, links), within(1e-6));
        assertThat(result.outputs()).containsEntry("packets", (long) packets).containsEntry("retransmitted", 0L);
        assertThat(result.metric("slowdownPercent").percentile(100)).isEqualTo(100);
        assertThat(result.metric("queueing").percentile(100)).isZero();
    }

    @Test
    void eachTierHasItsOwnSpeedAndLatencies() throws IOException {
        Path topology = Files.writeString(folder.resolve("t.topo"), """
                Nodes 16
                Tiers 2
                Podsize 16
                Tier 0
                Downlink_speed_Gbps 100
                Radix_Down 8
                Radix_Up 2
                Downlink_Latency_ns 100
                Switch_Latency_ns 30
                Tier 1
                Downlink_speed_Gbps 400
                Radix_Down 4
                Bundle 2
                Downlink_Latency_ns 700
                Switch_Latency_ns 50
                """);
        Result result = matrix("Nodes 16", "Connections 1", "0->9 start 0 size " + PAYLOAD)
                .set("topology", topology)
                .run();
        assertThat(output(result, "makespan")).isCloseTo(2 * (1600 + 110) + 2.5 * (PACKET + HEADER), within(1e-6));
    }

    @Test
    void triggersStartFlowsOnAnyHostAtOnce() throws IOException {
        double one = loneTime(1, 2);
        String size = " size " + PAYLOAD;
        Result result = matrix(
                        "Nodes 16",
                        "Connections 7",
                        "Triggers 3",
                        "0->1 start 0 send_done_trigger 1 recv_done_trigger 3" + size,
                        "2->3 start 10 send_done_trigger 1" + size,
                        "4->5 trigger 1 send_done_trigger 2" + size,
                        "6->7 trigger 1 send_done_trigger 2" + size,
                        "8->9 trigger 2" + size,
                        "10->11 trigger 2" + size,
                        "1->0 trigger 3" + size,
                        "trigger id 1 multishot",
                        "trigger id 2 barrier count 2",
                        "trigger id 3 oneshot")
                .run();
        double afterReceipt = 2 * (1000 + PACKET) + HEADER + one;
        assertThat(finish(result))
                .containsExactly(
                        new double[] {
                            one,
                            10_000 + one,
                            2 * one,
                            10_000 + 2 * one,
                            10_000 + 3 * one,
                            10_000 + 3 * one,
                            afterReceipt
                        },
                        within(1e-6));
    }

    @Test
    void routesAvoidALinkThatIsDownAndSayWhenNoneIsLeft() throws IOException {
        String flows = "0->4 start 0 size 2000000\n1->5 start 0 size 2000000\n";
        String failure = "failure switch_type TOR switch_id 2 link_id ";
        double whole = output(matrix("Nodes 16", "Connections 2", flows).run(), "makespan");
        Result halved = matrix("Nodes 16", "Connections 2", "Failures 1", flows + failure + 0)
                .run();
        assertThat(output(halved, "makespan") / whole).isBetween(1.7, 2.1);
        Simulation cut = matrix("Nodes 16", "Connections 2", "Failures 2", flows + failure + 0, failure + 1);
        assertThatThrownBy(cut::run).hasMessageEndingWith("m.cm:4: the failures leave no route from host 0 to 4");
    }

    @ParameterizedTest
    @CsvSource({"sender", "receiver", "dctcp"})
    void anIncastKeepsItsOneLinkBusy(String control) {
        Result result =
                pattern("pattern=incast bytes=408600 congestion=" + control).run();
        assertThat(output(result, "makespan") / (1500 * PACKET)).isBetween(1.0, 1.15);
        assertThat(output(result, "retransmitted")).isPositive().isEqualTo(output(result, "trimmed"));
    }

    @ParameterizedTest
    @CsvSource({"mixed", "bitmap", "reps"})
    void aBalancerThatListensDoesBetterOnSlowLinks(String balancer) {
        double oblivious = output(pattern("failed=1 balancing=oblivious").run(), "meanFinish");
        assertThat(output(pattern("failed=1 balancing=" + balancer).run(), "meanFinish"))
                .isLessThan(0.95 * oblivious);
    }

    @Test
    void aRingAllReduceTakesItsStepsInTurn() {
        Result result = pattern("pattern=allreduce hosts=2 shuffle=0 bytes=" + 2 * PAYLOAD)
                .run();
        assertThat(finish(result)).hasSize(4);
        assertThat(output(result, "makespan")).isCloseTo(6 * (1000 + PACKET) + loneTime(1, 6), within(4 * HEADER));
    }

    @ParameterizedTest
    @CsvSource({
        "pattern=alltoall parallel=2 bytes=400000",
        "pattern=allreduce bytes=200000 oversubscription=2 congestion=receiver",
        "pattern=incast bytes=300000 trim=false queue=10 balancing=reps"
    })
    void theDigestIsTheSameOnAnyNumberOfWorkers(String settings) {
        Result one = pattern(settings).run();
        for (int workers : new int[] {2, 16}) {
            Result many = pattern(settings).workers(workers).run();
            assertThat(many.digest()).isEqualTo(one.digest());
            assertThat(many.outputs()).isEqualTo(one.outputs());
        }
        assertThat(pattern(settings).seed(2).run().digest()).isNotEqualTo(one.digest());
    }

    @ParameterizedTest
    @CsvSource({
        "bytes=0.05MB, bytes=50000",
        "bytes=16KiB, bytes=16384",
        "bytes=9k latency=0.5us gbps=400G mtu=2kB, bytes=9000 latency=500 gbps=400 mtu=2000",
        "bytes=9000 oversubscription=4:3, bytes=9000 oversubscription=1.33"
    })
    void aValueMayBeWrittenAsPeopleWriteIt(String typed, String plain) {
        assertThat(pattern(typed).run().digest()).isEqualTo(pattern(plain).run().digest());
    }

    @Test
    void bitsAreNotTakenForBytes() {
        assertThatThrownBy(pattern("bytes=16Mb")::run).hasMessageContainingAll("\"bytes\"", "MB");
        assertThatThrownBy(pattern("gbps=50GB/s")::run).hasMessageContainingAll("\"gbps\"", "Gbps");
    }

    @Test
    void oneTierIsOneSwitch() {
        assertThat(finish(pattern("tiers=1 bytes=" + 10 * PAYLOAD).run()))
                .hasSize(16)
                .satisfies(times -> assertThat(times[0]).isCloseTo(loneTime(10, 2), within(20 * HEADER)));
    }

    @Test
    void threeHostsShareTwoUplinksAtAnOversubscriptionOfOneAndAHalf() throws IOException {
        Result result = matrix(
                        "Nodes 18",
                        "Connections 3",
                        "0->3 start 0 size 2043000",
                        "1->4 start 0 size 2043000",
                        "2->5 start 0 size 2043000")
                .set("tiers", 2)
                .set("oversubscription", 1.5)
                .run();
        assertThat(output(result, "makespan") / (500 * PACKET)).isBetween(1.5, 1.7);
    }

    @Test
    void aRunCutShortClaimsNoMakespan() {
        Result result = pattern("bytes=1000000").until(20_000_000).run();
        assertThat(output(result, "makespan")).isNaN();
        assertThat(result.warnings()).singleElement().asString().startsWith("16 of 16 flows had not finished");
    }
}
