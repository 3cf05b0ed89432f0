package dev.nudge.tools.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.cli.Cli;
import dev.nudge.explore.Bank;
import dev.nudge.proof.Jvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens each kind of report in headless Chromium. It runs with {@code -Dgroups=browser -DexcludedGroups=none}. */
@Tag("browser")
class BrowserTest {
    private static final List<String> NAMES =
            List.of("<script>console.error(1)</script>", "<img src=x>", "=1+1", "$(touch x)", "it's");

    @TempDir
    Path folder;

    private String network() throws IOException {
        String stations = NAMES.stream()
                .map(name -> "\"" + name + "\": {service: {exponential: 1}}")
                .collect(Collectors.joining(", "));
        String arrivals =
                NAMES.stream().map(name -> "\"" + name + "\": {exponential: 2}").collect(Collectors.joining(", "));
        return Files.writeString(
                        folder.resolve("n.yaml"),
                        "until: 500\narrivals: {" + arrivals + "}\nstations: {" + stations + "}")
                .toString();
    }

    /** The page's body once its script has run. */
    private String open() throws Exception {
        String body = openAny();
        assertThat(body).contains("<canvas");
        return body;
    }

    /** As {@link #open}, for a page that need have no chart. */
    private String openAny() throws Exception {
        Path netLog = folder.resolve("net.json");
        List<String> command = new ArrayList<>(List.of(
                "chromium",
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--user-data-dir=" + folder.resolve("profile"),
                "--enable-logging=stderr",
                "--log-net-log=" + netLog,
                "--dump-dom"));
        if (System.getProperty("user.name").equals("root")) {
            command.add("--no-sandbox");
        }
        command.add(folder.resolve("out/report.html").toUri().toString());
        String text = Jvm.await(Jvm.start(command)).text();
        // The page's policy blocks any request, and Chromium reports each one that it blocks on the console.
        assertThat(text).contains("default-src 'none'").doesNotContain(":CONSOLE");
        assertThat(netLog).content().doesNotContain("\"initiator\":\"null\"", "\"initiator\":\"file");
        String body = text.substring(text.indexOf("<main"), text.indexOf("</main>"));
        assertThat(body).doesNotContain("<script", "<img");
        return body;
    }

    private static String[] escapedNames() {
        return NAMES.stream()
                .map(name -> name.replace("<", "&lt;").replace(">", "&gt;"))
                .toArray(String[]::new);
    }

    @Test
    void aRun() throws Exception {
        Cli.succeeds("run", network(), "--workers=2", "--profile", "--period=50", "--out=" + folder.resolve("out"));
        assertThat(open()).contains(escapedNames()).contains("worker 1", "Best possible speed-up", "<svg", "Over time");
    }

    @Test
    void aRetryStormHasItsDiagramItsSeriesAndAWarning() throws Exception {
        Cli.succeeds("run", "examples/retry-storm.yaml", "--out=" + folder.resolve("out"));
        assertThat(open())
                .contains("<rect", "% busy of up to 4", "marker-end", "warm-up is too short")
                .contains("<h3 class=\"\">entered, completed, failed</h3>", ">p99<", ">service.present<");
    }

    @Test
    void aFabricHasItsFlowsItsLinksAndItsQueues() throws Exception {
        Cli.succeeds("run", "examples/fabric/gather.cm", "--out=" + folder.resolve("out"));
        assertThat(open()).contains("Flows by size", ">slowdown<", "Busiest links", ">host 0<", ">tor.queuedBytes<");
    }

    @Test
    void aSweep() throws Exception {
        Cli.succeeds(
                "sweep",
                network(),
                "--vary=unit=</script>,ms",
                "--vary=warmup=0,10,20",
                "--replications=3",
                "--out=" + folder.resolve("out"));
        assertThat(open()).contains(escapedNames()[0], "unit=&lt;/script&gt;");
    }

    @Test
    void aCounterexampleHasItsSequenceDiagram() throws Exception {
        Cli found = Cli.run(
                "explore",
                Bank.class.getName(),
                "--classpath=" + folder,
                "--set=label=" + NAMES.getFirst(),
                "--out=" + folder.resolve("out"));
        assertThat(found.status()).as(found.err()).isEqualTo(4);
        assertThat(openAny())
                .contains(escapedNames()[0], ">server</text>", "class=\"receive\"", "class=\"stopped\"")
                .containsSubsequence("class=\"fault\"", ">crashes<", ">restarts<", "class=\"violation\"")
                .doesNotContain("NaN", "undefined");
    }

    @Test
    void aStudy() throws Exception {
        Cli.succeeds("study", "appointments", "--out=" + folder.resolve("out"));
        assertThat(open()).contains("reader-active");
    }
}
