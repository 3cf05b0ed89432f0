package dev.nudge.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the sweep command says of its runs' warnings, and of state that they share. */
class RunWarningsTest {
    private static final Path RELEASED = Path.of("src/test/resources/released/without-warnings");

    @TempDir
    Path folder;

    private String model(String members, String body) throws IOException {
        return Files.writeString(folder.resolve("Kiosk.java"), """
                        import dev.nudge.*;
                        public class Kiosk implements Scenario {
                            %s
                            public void build(Model model, Parameters parameters) { %s }
                        }
                        """.formatted(members, body))
                .toString();
    }

    private Cli sweep(String... arguments) {
        return Cli.succeeds(Stream.concat(Stream.of("sweep", "--out=" + folder.resolve("out")), Stream.of(arguments))
                .toArray(String[]::new));
    }

    private Table table(String name) throws IOException {
        return Table.read(folder.resolve("out").resolve(name));
    }

    private void copySweep(String name) throws IOException {
        try (Stream<Path> files = Files.walk(RELEASED.resolve(name))) {
            for (Path file : files.toList()) {
                Files.copy(
                        file,
                        folder.resolve("out").resolve(RELEASED.resolve(name).relativize(file)));
            }
        }
    }

    @Test
    void warningsReachTheTerminalTheTablesAndTheReportByPointAlsoOnResuming() throws IOException {
        String kiosk = model("", """
                int staff = parameters.integer("staff", 1);
                long[] left = {0};
                model.pe("till").process(pe -> pe.hold(left[0] = pe.random().nextLong(1000, 1005)));
                model.output("left", _ -> {
                    if (staff == 1) model.warn(left[0] + " people are still in \\"hall" + left[0] % 2 + "\\"");
                    return left[0];
                });""");
        for (int attempt = 0; attempt < 2; attempt++) {
            Cli cli = sweep(kiosk, "--vary=staff=1,2", "--precision=5%", "--of=left");

            assertThat(cli.err().lines().filter(line -> line.contains("people")))
                    .singleElement()
                    .asString()
                    .contains("at staff=1, in 10 of 10 runs", "hall0", "hall1");
            assertThat(cli.err()).doesNotContain("staff=2");
            assertThat(table("summary.csv").column("precision.met")).containsExactly("false", "true");
            assertThat(table("summary.csv").column("warnings").getFirst()).contains("in 10 of 10 runs", "people");
            assertThat(table("summary.csv").column("warnings").getLast()).isEmpty();
            assertThat(table("runs.csv").column("warnings"))
                    .filteredOn(cell -> !cell.isEmpty())
                    .hasSize(10);
            Cli.succeeds("report", folder.resolve("out").toString());
            assertThat(folder.resolve("out/report.html")).content().contains("people are still in");
        }
    }

    @Test
    void eachRunOfEachCommandHasAScenarioOfItsOwn() throws IOException {
        String tally = RELEASED + "/Tally.java";
        assertThat(sweep(tally, "--replications=5").err()).isEmpty();
        assertThat(table("runs.csv").column("visits")).containsOnly("4");
        assertThat(table("runs.csv").header()).doesNotContain("warnings");

        Cli traced = Cli.succeeds("run", tally, "--json", "--profile", "--trace=" + folder.resolve("trace"));
        assertThat(traced.json().at("/outputs/visits").asInt()).isEqualTo(4);
        Cli.succeeds("verify", tally, "--for=0s");
    }

    @Test
    void aStaticFieldThatRunsChangeIsNamed() throws IOException {
        String kiosk = model("static int sold;", "model.pe(\"till\").process(pe -> sold++);");
        assertThat(sweep(kiosk, "--replications=3").err()).contains("share and change Kiosk.sold");
    }

    @Test
    void soIsOneInAnotherClassOfTheModel() throws IOException {
        String kiosk = model("", "model.pe(\"till\").process(pe -> Ledger.sold++);");
        Files.writeString(Path.of(kiosk), Files.readString(Path.of(kiosk)) + "class Ledger { static int sold; }");
        assertThat(sweep(kiosk, "--replications=3").err()).contains("share and change Ledger.sold");
    }

    @Test
    void runsSavedWithoutWarningsAreSaidToBeSoAndDoNotMeetAPrecisionAlone() throws IOException {
        copySweep("desk-sweep");
        Cli.succeeds("report", folder.resolve("out").toString());
        assertThat(folder.resolve("out/report.html")).content().contains("kept no warnings");

        Cli cli =
                sweep(RELEASED + "/desk.yaml", "--replications=3", "--precision=20%", "--of=stations.desk.utilization");

        assertThat(cli.err()).contains("3 runs were saved by an earlier Nudge", "no steady state");
        assertThat(table("summary.csv").column("precision.met")).containsExactly("false");
        assertThat(table("runs.csv").column("warnings").subList(0, 3)).allMatch(cell -> cell.startsWith("unknown"));
    }

    @Test
    void savedRunsAreKeptBesideNewOnesThatHaveMoreResults() throws IOException {
        copySweep("fabric-sweep");
        Cli cli = sweep(
                "fabric", "--set=hosts=2", "--set=bytes=5000", "--replications=2", "--precision=90%", "--of=finished");

        assertThat(cli.err()).contains("lack the results that were added since").doesNotContain("set aside");
        assertThat(table("runs.csv").column("finished")).startsWith("", "", "2");
        assertThat(table("summary.csv").column("precision.met")).containsExactly("true");
    }

    @Test
    void savedRunsThatNowComeOutDifferentlyAreAllDoneAgain() throws IOException {
        copySweep("tally-sweep");
        assertThat(sweep(RELEASED + "/Tally.java", "--replications=4").err()).contains("all 3", "done again");
        assertThat(table("runs.csv").column("visits")).containsExactly("4", "4", "4", "4");
    }
}
