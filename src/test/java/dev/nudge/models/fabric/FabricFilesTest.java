package dev.nudge.models.fabric;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the command reads and writes for a fabric. */
@Timeout(60)
class FabricFilesTest {
    private static final Path MATRIX = Path.of("examples/fabric/gather.cm");
    private static final Path TOPOLOGY = Path.of("examples/fabric/leaf-spine.topo");

    @TempDir
    Path folder;

    private Path changed(Path file, String from, String to) throws IOException {
        String text = Files.readString(file);
        assertThat(text).contains(from);
        return Files.writeString(folder.resolve(file.getFileName()), text.replace(from, to.replace(";", "\n")));
    }

    private static Cli run(Path matrix, Path topology, String... more) {
        return Cli.run(Stream.concat(
                        Stream.of("run", matrix.toString(), "--set=topology=" + topology, "--workers=1", "--json"),
                        Stream.of(more))
                .toArray(String[]::new));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            24->0          | 64->0               | 2 | :7: the source host, of 64 numbered from 0, must be at most 63
            24->0          | 24 0                | 2 | :7: a flow starts with SOURCE->TARGET
            Connections 4  | Connections 5       | 2 | :3: Connections is 5, but the file has 4
            Triggers 1     | ''                  | 2 | :2: the header lacks "Triggers 1"
            Nodes 64       | Nodes 32            | 2 | :2: Nodes is 32, but the topology has 64
            Nodes 64       | ''                  | 2 | :5: Nodes must come before
            id 3           | id 2                | 2 | :7: id 2 is already used on line 6
            start 5        | start -5            | 2 | :7: start must be from 0
            start 5        | strat 5             | 2 | :7: unknown word "strat"; did you mean "start"?
            start 5        | start 5 trigger 1   | 2 | :7: a flow needs either a start or a trigger, and this has both
            size 4000      | size                | 2 | :8: size needs a value
            size 4000      | size 1e30           | 2 | :8: size must be at most 1099511627776
            4 trigger 1    | 4 trigger 2         | 2 | :8: trigger 2 is never declared
            count 3        | ''                  | 2 | :9: a barrier needs a count
            Triggers 1     | Triggers 1;Failures 1;failure switch_type AGG switch_id 2 link_id 0 | 2 | :6: there is no agg 2
            count 3        | count 4             | 3 | flow 4 (0->8, line 8) waits for activation 4 of trigger 1, which gets 3
            3 start 5      | 3 trigger 1         | 3 | flow 3 (24->0, line 7) waits for activation 3 of trigger 1, which gets 2
            start 5        | start 5000000       | 0 | :7: start 5000000 is read as microseconds
            """)
    void aFaultyMatrixIsExplained(String from, String to, int status, String message) throws IOException {
        Cli cli = run(changed(MATRIX, from, to), TOPOLOGY);
        assertThat(cli.err()).contains(message);
        assertThat(cli.status()).isEqualTo(status);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Radix_Up 2       | Radix_Up 4            | :10: Radix_Up is 4, but with Radix_Down 8 and these speeds that oversubscribes tier 0 by 2
            Tier 1           | Tier 1;Bundle 2       | :17: Radix_Down is 8, but bundles of 2 to the 8 racks of a pod need 16
            Podsize 64       | Podsize 32            | :4: Podsize is 32, but two tiers make one pod
            Tiers 2          | Tiers 3               | :13: tier 1 has no Radix_Up
            Tier 1           | Tier 2                | :13: Tier is 2, but Tiers is 2
            Tier 1           | Tier 0                | :13: Tier is already given on line 6
            Radix_Up 2       | Radix_Up 2 3          | :10: unexpected "3"
            Radix_Up 2       | RadixUp 2             | :10: unknown word "radixup"; did you mean "Radix_Up"?
            Radix_Up 2       | Radix_Up 2;Queue_Up 9 | :11: Queue_Up, in bytes, must be at least 4150
            """)
    void aFaultyTopologyIsExplained(String from, String to, String message) throws IOException {
        Cli cli = run(MATRIX, changed(TOPOLOGY, from, to));
        assertThat(cli.err()).contains("leaf-spine.topo" + message);
        assertThat(cli.status()).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            congestion=reciever | did you mean "receiver"?
            balancing=java.lang.String | is not a class that implements dev.nudge.fabric.Balancer
            balancing=Absent.java | cannot read Absent.java
            ecn=9:3    | as in 10:40
            failed=3   | must be at most 2
            tiers=2    | gives the topology
            """)
    void aWrongParameterIsExplained(String setting, String message) {
        Cli cli = run(MATRIX, TOPOLOGY, "--set=" + setting);
        assertThat(cli.err()).contains(message);
        assertThat(cli.status()).isEqualTo(2);
    }

    @Test
    void filesAreTakenAsPeopleSaveThem() throws IOException {
        List<Path> untidy = new ArrayList<>();
        for (Path file : List.of(MATRIX, TOPOLOGY)) {
            String text = Files.readString(file)
                    .toUpperCase(Locale.ROOT)
                    .replace("->", " -> ")
                    .replace(" ", " \t")
                    .replace("\n", " # note\r\n\r\n");
            untidy.add(Files.writeString(folder.resolve(file.getFileName()), text, UTF_16));
        }
        assertThat(run(untidy.getFirst(), untidy.getLast()).json().get("digest"))
                .isEqualTo(run(MATRIX, TOPOLOGY).json().get("digest"));
    }

    @Test
    void aSavedRunHasItsFlowsAndLinks() throws IOException {
        Path out = folder.resolve("out");
        var printed = run(MATRIX, TOPOLOGY, "--out=" + out).json();
        assertThat(printed.get("digest")).isEqualTo(run(MATRIX, TOPOLOGY).json().get("digest"));
        List<String> flows = Files.readAllLines(out.resolve("flows.csv"));
        assertThat(flows)
                .hasSize(5)
                .first()
                .isEqualTo("id,source,target,bytes,start,finish,completion,slowdown,retransmitted");
        assertThat(flows.get(3)).startsWith("3,24,0,1000000,5000.000,");
        assertThat(Double.parseDouble(flows.getLast().split(",", -1)[5]))
                .isEqualTo(printed.at("/outputs/makespan").asDouble());
        var busiest = new Cli(0, Files.readString(out.resolve("result.json")), "")
                .json()
                .at("/fabric/links/0");
        assertThat(busiest.get("to").asString()).isEqualTo("host 0");
        assertThat(busiest.get("utilization").asDouble()).isBetween(0.8, 1.0);
        Files.delete(out.resolve("report.html"));
        Cli.succeeds("report", out.toString());
        assertThat(out.resolve("report.html"))
                .content()
                .contains("makespan (ns)", "Busiest links", "tor 0 port 0", "tor.queuedBytes");
    }

    @Test
    @Tag("slow")
    void aSweepRunsUsersClassesAndNoticesWhenItsFilesChange() throws IOException {
        Path topology = Files.copy(TOPOLOGY, folder.resolve("t.topo"));
        Path helper = Files.writeString(folder.resolve("Only.java"), "class Only { static int path() { return 0; } }");
        Path balancer = Files.writeString(folder.resolve("One.java"), """
                record One(dev.nudge.fabric.Flow flow) implements dev.nudge.fabric.Balancer {
                    public int nextPath() { return Only.path(); }
                }""");
        String[] sweep = {
            "sweep",
            MATRIX.toString(),
            "--set=topology=" + topology,
            "--set=balancing=" + balancer,
            "--vary=congestion=sender,examples/fabric/Swift.java",
            "--replications=2",
            "--out=" + folder.resolve("out")
        };
        Cli.succeeds(sweep);
        assertThat(Files.readAllLines(folder.resolve("out/runs.csv"))).hasSize(5);
        for (Path file : List.of(topology, helper)) {
            String text = Files.readString(file);
            Files.writeString(file, text + "\n");
            assertThat(Cli.run(sweep).err()).contains(file.getFileName() + " has changed");
            Files.writeString(file, text);
        }
        Files.writeString(helper, "class Only { static int path() { return 64; } }");
        Cli wrong = run(MATRIX, TOPOLOGY, "--set=balancing=" + balancer);
        assertThat(wrong.err()).contains("One chose path 64, but the paths are 0 to 63");
        assertThat(wrong.status()).isOne();
    }

    @Test
    @Tag("slow")
    void verifyFindsOneAnswer() {
        Cli.succeeds("verify", "fabric", "--set=hosts=2", "--set=tiers=2", "--set=bytes=400000", "--for=1s");
    }

    @Test
    @Tag("slow")
    void theManualsCommandsPrintWhatItShows() throws IOException {
        List<String> blocks = Pattern.compile("(?s)```console\n(.*?)```")
                .matcher(Files.readString(Path.of("docs/fabric.md")))
                .results()
                .map(block -> block.group(1))
                .toList();
        assertThat(blocks).isNotEmpty().allSatisfy(block -> {
            String[] arguments = block.lines()
                    .findFirst()
                    .orElseThrow()
                    .replace("$ ./nudge ", "")
                    .split(" ", -1);
            assertThat(Cli.succeeds(arguments).out().lines())
                    .containsSubsequence(block.lines()
                            .skip(1)
                            .filter(line -> !line.equals("..."))
                            .toList());
        });
    }
}
