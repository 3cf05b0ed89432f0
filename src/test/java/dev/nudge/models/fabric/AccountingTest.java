package dev.nudge.models.fabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.nudge.cli.Cli;
import dev.nudge.sweep.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** What a run on a fabric says of every flow and every link. */
@Timeout(60)
class AccountingTest {
    @TempDir
    Path folder;

    private Cli run(List<String> flows, String... options) throws IOException {
        Path matrix = Files.writeString(
                folder.resolve("m.cm"), "Nodes 54\nConnections " + flows.size() + "\n" + String.join("\n", flows));
        return Cli.run(Stream.concat(Stream.of("run", matrix.toString(), "--workers=1", "--json"), Stream.of(options))
                .toArray(String[]::new));
    }

    private static double sum(List<String> cells) {
        return cells.stream().mapToDouble(Double::parseDouble).sum();
    }

    @Test
    void aFlowOfSizeZeroIsEndlessAndNeedsAnEndTime() throws IOException {
        List<String> flows = List.of("3->4 start 0 size 0");
        Cli refused = run(flows);
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains("m.cm:3", "--until");

        // A packet of 4,086 bytes of data leaves every 332 ns, and the first arrives after 2,664.
        assertThat(run(flows, "--until=50000")
                        .json()
                        .at("/outputs/bytesArrived")
                        .asLong())
                .isEqualTo(4086 * (1 + (50_000 - 2664) / 332));
    }

    @Test
    void aRunCutShortAccountsForEveryFlow() throws IOException {
        Cli cli = run(
                List.of("0->1 start 0 size 4086", "3->4 start 10 size 9000000", "6->7 start 500 size 100"),
                "--until=60000",
                "--out=" + folder.resolve("out"));

        assertThat(cli.err()).contains("1 under way and 1 not started", "cover only the 1 that finished");
        Table flows = Table.read(folder.resolve("out/flows.csv"));
        assertThat(flows.column("status")).containsExactly("finished", "unfinished", "notStarted");
        assertThat(flows.column("bytesArrived")).containsExactly("4086", "" + 4086 * 143, "0");
        assertThat(Double.parseDouble(flows.column("throughputGbps").get(1)))
                .isCloseTo(8 * 4086 * 143 / 50_000.0, within(0.001));
        JsonNode outputs = cli.json().get("outputs");
        assertThat(Stream.of("finished", "unfinished", "notStarted"))
                .allMatch(name -> outputs.get(name).asInt() == 1);
    }

    @Test
    void aBriefIncastIsListedAheadOfLinksThatAreMerelyBusy() throws IOException {
        List<String> flows = new ArrayList<>();
        for (int host = 0; host < 36; host += 3) {
            flows.add(host + "->" + (host + 1) + " start 0 size 1500000");
            flows.add(host + 2 + "->53 start 0 size 60000");
        }
        long trimmed = run(flows, "--out=" + folder.resolve("out"))
                .json()
                .at("/outputs/trimmed")
                .asLong();

        JsonNode saved = new Cli(0, Files.readString(folder.resolve("out/result.json")), "").json();
        assertThat(saved.at("/fabric/links/0/trimmed").asLong()).isPositive();
        Table links = Table.read(folder.resolve("out/links.csv"));
        assertThat(links.rows()).hasSize(2 * 3 * 54);
        assertThat(sum(links.column("trimmed"))).isEqualTo((double) trimmed);
    }

    @Test
    void anIncastCutShortIsNotExpectedToHaveSettled() {
        assertThat(Cli.succeeds("run", "fabric", "--set=pattern=incast", "--set=hosts=54", "--until=150000")
                        .err())
                .contains("53 under way")
                .doesNotContain("steady");
    }

    @Test
    void startsMayBeInPicoseconds() throws IOException {
        Cli picos = run(List.of("0->9 start 200000000000 size 1kB"), "--set=startUnit=ps");
        assertThat(picos.err()).isEmpty();
        assertThat(picos.json().get("digest"))
                .isEqualTo(run(List.of("0->9 start 200000 size 1000")).json().get("digest"));
        assertThat(run(List.of("0->9 start 200000000000 size 1")).err()).contains("m.cm:3", "startUnit=ps");
    }
}
