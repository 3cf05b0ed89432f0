package dev.nudge.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

class CommandsTest {
    @TempDir
    Path folder;

    private String scenario(String body) throws IOException {
        return Files.writeString(folder.resolve("Mine.java"), """
                import dev.nudge.*;
                public class Mine implements Scenario {
                    static long shared;
                    public void build(Model model, Parameters parameters) {
                        Pe a = model.pe("a");
                        Link<Long> link = model.link(a, a, 1);
                        a.process(pe -> { %s });
                    }
                }
                """.formatted(body))
                .toString();
    }

    @Test
    void theJsonHasTheKeysThatScriptsRelyOn() {
        JsonNode json = Cli.succeeds(
                        "run", "phold", "--until", "2_000_000", "--set", "pes=1e1", "--workers", "2", "--json")
                .json();
        assertThat(json.propertyNames())
                .contains(
                        "format",
                        "model",
                        "parameters",
                        "seed",
                        "workers",
                        "protocol",
                        "events",
                        "endTime",
                        "digest",
                        "wallSeconds",
                        "eventsPerSecond",
                        "outputs",
                        "metrics",
                        "counters",
                        "phases");
        assertThat(json.at("/parameters/pes").asInt()).isEqualTo(10);
        assertThat(json.at("/phases/0/name").asString()).isEqualTo("main");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            run phlod                      | did you mean "phold"?
            run phold --set pez=1          | unknown parameter "pez"; did you mean "pes"?
            run phold --set pes            | --set takes KEY=VALUE
            run phold --workers 0          | must be at least 1
            run phold --wrokers 2          | did you mean "--workers"?
            run phold --protocol pokes     | did you mean "poke"?
            run phold --until soon         | --until must be a number
            run phold --until 0.5          | must be a whole number
            run missing.goal               | cannot read missing.goal: there is no such file
            run Absent --classpath .       | cannot load class Absent
            run phold --protocol data-driven | is a handler
            rnu                            | did you mean "run"?
            study pocker                   | did you mean "poker"?
            report src                     | src holds no results
            verify phold --for ever        | --for takes a time
            """)
    void badUsageExitsWithTwoAndTheCause(String line, String message) {
        Cli cli = Cli.run(line.split(" ", -1));
        assertThat(cli.err()).contains(message).doesNotContain("\tat ");
        assertThat(cli.out()).isEmpty();
        assertThat(cli.status()).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            run    | pe.hold(5);                  | 0 | 5 ticks
            run    | pe.hold(-5);                 | 1 | a failed at time 0: a delay cannot be negative, but is -5 (Mine.java:7)
            run    | pe.hodl(5);                  | 2 | Mine.java:7: cannot find symbol
            run    | pe.read(link);               | 3 | since time 0 (Mine.java:7)
            verify | pe.send(link, shared++);     | 4 | --trial=1
            """)
    void aUsersOwnScenarioGetsItsExitCode(String command, String body, int status, String message) throws IOException {
        Cli cli = Cli.run(command, scenario(body));
        assertThat(cli.out() + cli.err()).contains(message);
        assertThat(cli.status()).isEqualTo(status);
    }

    static Stream<String> modelsAndExamples() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("examples"))) {
            List<String> examples = files.map(Path::toString)
                    .filter(name -> name.matches(".*\\.(java|goal|yaml)"))
                    // A project of its own, with its own dependencies.
                    .filter(name -> !name.contains("microraft"))
                    .filter(name -> !name.endsWith("Test.java"))
                    .sorted()
                    .toList();
            // A fabric is too slow at its usual size, and FabricFilesTest verifies a small one.
            return Stream.concat(BundledModel.names().stream(), examples.stream())
                    .filter(model -> !model.contains("fabric"));
        }
    }

    @ParameterizedTest
    @MethodSource("modelsAndExamples")
    @Tag("slow")
    void verifyPasses(String model) {
        assertThat(Cli.succeeds("verify", model, "--for", "0s", "--json")
                        .json()
                        .get("trials")
                        .asInt())
                .isGreaterThanOrEqualTo(7);
    }

    @Test
    @Tag("slow")
    void theExamplesShowWhatTheySay() {
        Function<String, JsonNode> run = name ->
                Cli.succeeds("run", "examples/" + name + ".java", "--json").json();
        assertThat(run.apply("BinaryCounter").at("/outputs/count").asLong()).isEqualTo(10_000);
        assertThat(run.apply("TaskFarm").at("/outputs/pi").asDouble()).isCloseTo(Math.PI, within(0.01));
        JsonNode metrics = run.apply("TailLatency").get("metrics");
        assertThat(metrics.at("/request/p90").asLong())
                .isGreaterThan(3 * metrics.at("/shard/p90").asLong());
    }

    @Test
    void aSweepResumesAndNoticesAChangedFileOfSamples() throws IOException {
        for (String file : List.of("web.yaml", "db-times.csv")) {
            Files.copy(Path.of("examples", file), folder.resolve(file));
        }
        Path out = folder.resolve("out");
        String[] sweep = {
            "sweep",
            folder.resolve("web.yaml").toString(),
            "--until=12000",
            "--replications=2",
            "--out=" + out,
            "--vary=stations.cache.service={uniform: [1, 2]},{constant: 1}"
        };
        Cli.succeeds(sweep);
        String runs = Files.readString(out.resolve("runs.csv"));
        assertThat(runs.lines()).hasSize(5);
        Cli.succeeds(sweep);
        assertThat(out.resolve("runs.csv")).hasContent(runs);
        assertThat(out.resolve("report.html")).exists();
        Files.writeString(folder.resolve("db-times.csv"), "1\n");
        assertThat(Cli.run(sweep).err()).contains("db-times.csv has changed");
    }

    @Test
    void modelsAndDoctorDescribeWhatThereIs() {
        assertThat(Cli.succeeds("models").out()).contains("phold", "lookahead", "airports");
        assertThat(Cli.succeeds("doctor", "--json").json().get("moduleFlags").asBoolean())
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "poker,counts equal the published ones",
        "barriers,as on the slides",
        "cancellation,mean WFDIM",
        "appointments,which agrees"
    })
    @Tag("slow")
    void aStudyReportsItsFindings(String study, String finding) {
        assertThat(Cli.succeeds("study", study, "--json", "--out=" + folder)
                        .json()
                        .get("conclusions")
                        .toString())
                .contains(finding);
        assertThat(folder.resolve("report.html")).exists();
    }

    @Test
    void theProgressBarShowsTheTimeLeftAndWipesItself() throws InterruptedException {
        ByteArrayOutputStream screen = new ByteArrayOutputStream();
        PrintStream stream = new PrintStream(screen, true, UTF_8);
        try (ProgressBar bar = new ProgressBar(new Terminal(stream, stream, true))) {
            bar.show(0.25);
            Thread.sleep(350);
            bar.show(0.5);
        }
        assertThat(screen.toString(UTF_8))
                .containsPattern("#{15}-{15}] 50%  0:\\d\\d left")
                .endsWith("\r\033[K");
    }
}
