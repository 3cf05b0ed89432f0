package dev.nudge.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.nudge.InputException;
import dev.nudge.Metric;
import dev.nudge.Scenario;
import dev.nudge.Simulation;
import dev.nudge.Sweep;
import dev.nudge.engine.Engine;
import dev.nudge.engine.run.result.RunReport;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.sweep.SingleServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.HdrHistogram.HistogramLogReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultFolderTest {
    private static final Recipe RECIPE = new Recipe("queue", List.of("queue", "--seed=1"), List.of());
    private static final RunReport REPORT = Engine.run(new SingleServer(), Settings.DEFAULTS);

    @TempDir
    Path folder;

    @Test
    void theJsonStartsWithTheKeysThatScriptsDependOn() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ResultJson.write(RECIPE, REPORT, Map.of("profile", Map.of("speedUp", Double.NaN)), out);

        Map<String, Object> json = Json.read(out.toString(UTF_8));
        assertThat(String.join(" ", json.keySet()))
                .startsWith("format model parameters seed workers protocol events endTime digest wallSeconds"
                        + " eventsPerSecond outputs metrics counters phases ");
        assertThat(json)
                .containsEntry("format", 1L)
                .containsEntry("events", 401L)
                .containsEntry("digest", "%016x".formatted(REPORT.digest()))
                .containsEntry("profile", Map.of("speedUp", Double.NaN))
                .doesNotContainKey("until");
    }

    @Test
    void aSavedRunReadsBackWhole() {
        save(folder, RECIPE, REPORT);

        SavedRun saved = SavedRun.read(folder);
        assertThat(saved.arguments()).isEqualTo(RECIPE.arguments());
        assertThat(saved.report())
                .usingRecursiveComparison()
                .usingOverriddenEquals()
                .ignoringFields("phases")
                .isEqualTo(REPORT);
        assertThat(saved.report().phases().getFirst().counters()).isEqualTo(REPORT.counters());
    }

    @Test
    void histogramsAreInHdrHistogramsOwnFormats() throws IOException {
        save(folder, RECIPE, REPORT);

        assertThat(names(folder)).containsExactly("histograms.hlog", "response.hgrm", "result.json");
        try (HistogramLogReader log =
                new HistogramLogReader(folder.resolve("histograms.hlog").toFile())) {
            assertThat(log.nextIntervalHistogram())
                    .isEqualTo(REPORT.metric("response").histogram());
        }
        assertThat(Files.readString(folder.resolve("response.hgrm")))
                .contains("Value     Percentile TotalCount 1/(1-Percentile)")
                .containsPattern("#\\[Max += +\\d{1,2}\\.\\d+, Total count += +200]");
    }

    @Test
    void anyNameOfAHistogramGivesAFileOfItsOwnInsideTheFolder() throws IOException {
        List<String> names = List.of("../up", "a b,c", "a/b\nc", "A_B_C", "<script>", "雪", "x".repeat(400));
        Scenario odd = (model, _) -> {
            List<Metric> metrics = names.stream().map(model::histogram).toList();
            model.histogram("empty");
            model.pe("pe").process(pe -> metrics.forEach(metric -> pe.record(metric, metrics.indexOf(metric))));
        };
        save(folder.resolve("out"), RECIPE, Engine.run(odd, Settings.DEFAULTS));

        assertThat(names(folder)).containsExactly("out");
        assertThat(names(folder.resolve("out"))).hasSize(names.size() + 3);
        RunReport saved = SavedRun.read(folder.resolve("out")).report();
        names.forEach(name -> assertThat(saved.metric(name).percentile(100)).isEqualTo(names.indexOf(name)));
    }

    @Test
    void anotherRunsFolderIsRefusedWhenItIsClaimed() throws IOException {
        Path model = Files.writeString(folder.resolve("model.yaml"), "first");
        Recipe recipe = new Recipe("model", List.of("model.yaml"), List.of(model));
        Path out = folder.resolve("out");
        save(out, recipe, REPORT);
        save(out, recipe, REPORT);

        assertRefused(out, RECIPE, "another run (nudge run model.yaml)");
        RunReport other = Engine.run(new SingleServer(), Settings.DEFAULTS.withSeed(2));
        assertThatThrownBy(() -> save(out, recipe, other)).hasMessageContaining("a different result");
        Files.writeString(model, "second");
        assertRefused(out, recipe, "model.yaml changed");
        assertThat(SavedRun.read(out).report().digest()).isEqualTo(REPORT.digest());
    }

    @Test
    void runsAndSweepsDoNotShareAFolder() {
        Sweep sweep = Sweep.of(Simulation.of(new SingleServer()));
        sweep.run(folder.resolve("sweep"));
        save(folder.resolve("run"), RECIPE, REPORT);

        assertRefused(folder.resolve("sweep"), RECIPE, "holds a sweep");
        assertThatThrownBy(() -> sweep.run(folder.resolve("run"))).hasMessageContaining("result.json");
    }

    @Test
    void aClaimKeepsOthersOutAndLeavesNothingIfTheRunFails() {
        Path out = folder.resolve("out");
        try (ResultFolder _ = ResultFolder.claim(out, RECIPE)) {
            assertRefused(out, RECIPE, "in use");
        }
        assertThat(out).doesNotExist();
    }

    @Test
    void whatIsNotAResultIsNamedAndKept() throws IOException {
        Path file = folder.resolve("result.json");
        Map<String, String> reasons = Map.of(
                "{\"format\": 2}", "newer Nudge",
                "{\"format\": \"one\"}", "\"format\" must be a whole number",
                "{\"format\": 1}", "\"arguments\" must be a list",
                "{\n\"format\": 1,\n\"model\": [", "result.json:3",
                "", "expected a JSON object");
        for (Map.Entry<String, String> reason : reasons.entrySet()) {
            Files.writeString(file, reason.getKey());
            assertRefused(folder, RECIPE, reason.getValue());
            assertThat(file).hasContent(reason.getKey());
        }
        assertRefused(file, RECIPE, "is a file");
        assertRefused(file.resolve("below"), RECIPE, "cannot write");
    }

    @Test
    void aFullDiskChangesNothing() throws IOException {
        try (SmallDisk disk = new SmallDisk()) {
            Path out = disk.path("out");
            save(out, RECIPE, REPORT);
            int room = 0;
            for (; ; room += 8 * SmallDisk.BLOCK) {
                disk.leave(room);
                Throwable failure = catchThrowable(() -> save(out, RECIPE, REPORT));
                assertThat(names(out)).containsExactly("histograms.hlog", "response.hgrm", "result.json");
                assertThat(SavedRun.read(out).report().metrics()).isEqualTo(REPORT.metrics());
                if (failure == null) {
                    break;
                }
                assertThat(failure).isInstanceOf(StorageException.class).hasMessageContaining("out of disk space");
            }
            assertThat(room).isPositive();
        }
    }

    private static void save(Path folder, Recipe recipe, RunReport report) {
        try (ResultFolder claimed = ResultFolder.claim(folder, recipe)) {
            claimed.save(report, Map.of());
        }
    }

    private static void assertRefused(Path folder, Recipe recipe, String reason) {
        assertThatThrownBy(() -> ResultFolder.claim(folder, recipe).close())
                .isInstanceOf(InputException.class)
                .hasMessageContaining(reason);
    }

    private static List<String> names(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString()).sorted().toList();
        }
    }
}
