package dev.nudge.models.queueing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nudge.InputException;
import dev.nudge.Simulation;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkFileTest {
    private static final String CLEAN = """
            model: queueing-network
            until: 100
            arrivals:
              café: {exponential: 2}
            stations:
              café: {servers: 2, service: {exponential: 1}, next: {db: 0.7}}
              db: {service: {empirical: s.csv}, delay: 0.5}
            """;

    @TempDir
    Path folder;

    private Simulation load(String name, byte[] bytes, String samples) throws IOException {
        Files.writeString(folder.resolve("s.csv"), samples);
        return Simulation.of(QueueingNetwork.load(Files.write(folder.resolve(name), bytes)));
    }

    private Simulation load(String yaml) throws IOException {
        return load("n.yaml", yaml.getBytes(UTF_8), "0.5\n1.25\n2\n");
    }

    private long withSamples(String samples) throws IOException {
        return load("n.yaml", CLEAN.getBytes(UTF_8), samples).run().digest();
    }

    @Test
    void filesAsPeopleSaveThemGiveTheSameResult() throws IOException {
        long clean = load(CLEAN).run().digest();
        for (byte[] bytes : List.of(
                CLEAN.getBytes(StandardCharsets.UTF_16),
                CLEAN.getBytes(StandardCharsets.UTF_16LE),
                CLEAN.replace("\n", " \t\r\n").getBytes(Charset.forName("windows-1252")),
                ("\uFEFF" + Normalizer.normalize(CLEAN, Normalizer.Form.NFD).replace('\n', '\r')).getBytes(UTF_8),
                CLEAN.replace("until", "Until")
                        .replace("{db:", "{DB:")
                        .replace("exponential", "EXPONENTIAL")
                        .getBytes(UTF_8))) {
            assertThat(load("n.yaml", bytes, "0.5\n1.25\n2\n").run().digest()).isEqualTo(clean);
        }
        String json = """
                {"format": 1, "until": 1e2, "arrivals": {"café": {"exponential": 2}}, "stations": {
                  "café": {"servers": 2, "service": {"exponential": "1"}, "next": {"db": 0.7}},
                  "db": {"service": {"empirical": "s.csv"}, "delay": 0.5}}}
                """;
        assertThat(load("n.json", json.getBytes(UTF_8), "0.5\n1.25\n2\n").run().digest())
                .isEqualTo(clean);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Measured in May\n\nms\n 0.5 \n\n1.25\n2", "ms\r\n0,5\r\n1,25\r\n2\r\n",
                        "name;ms\na;0,5\nb;1,25\nc;2\n;\n",
                "sep=;\n\"0,5\";\n\"1,25\";\n2;\n", "name\tms\na\t0.5\nb\t1.25\nc\t2\n",
                        "name,ms\n\"a, b\",0.5\nb,1.25\nc,2.0\n"
            })
    void samplesAsSpreadsheetsSaveThemGiveTheSameResult(String samples) throws IOException {
        assertThat(withSamples(samples)).isEqualTo(withSamples("0.5\n1.25\n2\n"));
    }

    @Test
    void rowsOfUnitsAndTotalsAreNoSamples() throws IOException {
        assertThat(withSamples("query,time\n,(ms)\na,0.5\nb,1.25\nc,2\nTotal,3.75\nAverage:,1.25\n"))
                .isEqualTo(withSamples("0.5\n1.25\n2\n"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"NaN", "n/a", "#DIV/0!", "about 3", "3 ms"})
    void aSpoiltFirstSampleIsNotTakenForAHeader(String spoilt) {
        String samples = "query,time\na," + spoilt + "\nb,2\n";
        assertThatThrownBy(() -> withSamples(samples)).hasMessageContainingAll("s.csv:2", spoilt);
        byte[] byName = CLEAN.replace("s.csv", "s.csv, column: time").getBytes(UTF_8);
        assertThatThrownBy(() -> load("n.yaml", byName, samples).run()).hasMessageContainingAll("s.csv:2", spoilt);
    }

    @Test
    void theOrderOfKeysDoesNotMatter() throws IOException {
        String head = "until: 100\narrivals: {a: {exponential: 2}}\nstations:\n";
        String a = "  a: {service: {exponential: 1}, next: {%s}}\n";
        String b = "  b: {service: {exponential: 1}}\n";
        assertThat(load(head + a.formatted("a: 0.2, b: 0.3") + b).run().digest())
                .isEqualTo(load(head + b + a.formatted("b: 0.3, a: 0.2")).run().digest());
    }

    @Test
    void samplesThatCouldBeReadInTwoWaysAreRefused() {
        assertThatThrownBy(() -> withSamples("1,5\n2,5\n"))
                .hasMessageContainingAll("n.yaml:7", "s.csv:1", "several columns");
        assertThatThrownBy(() -> withSamples("ms\n\"1,250\"\n7\n"))
                .hasMessageContainingAll("s.csv:2", "thousands separator");
        assertThatThrownBy(() -> withSamples("ms\n1\nn/a\n")).hasMessageContainingAll("s.csv:3", "n/a");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            servers     | servrs           | n.yaml:6: unknown key "servrs" in station "café"; did you mean "servers"?
            {db: 0.7}   | {bd: 0.7}        | n.yaml:6: unknown station "bd"; did you mean "db"?
            db: 0.7     | db: 0.7, café: 1 | n.yaml:6: the probabilities after station "café" add up to 1.7
            db: 0.7     | db: 0,7          | n.yaml:6: unknown station "7"; if that is part of a number
            delay: 0.5  | delay: -1        | n.yaml:7: delay cannot be negative
            db: {serv   | café: {serv      | n.yaml:7: duplicate key "café"
            until: 100  | format: 2        | n.yaml:2: this Nudge reads only up to format 1
            until: 100  | until: 1: 2      | n.yaml:2: not valid YAML
            until: 100  | until: [[[[[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]]]]] | n.yaml:2: values are nested deeper
            """)
    void aMistakeIsLocated(String right, String wrong, String message) {
        assertThatThrownBy(() -> load(CLEAN.replace(right, wrong)).run())
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aliasesAreSharedAndNeverExpanded() throws IOException {
        String aliased = CLEAN.replace("café: {exponential: 2}", "café: &e {exponential: 2}")
                .replace("servers: 2, service: {exponential: 1}", "servers: 2, service: *e");
        assertThat(load(aliased).run().digest())
                .isEqualTo(load(CLEAN.replace("exponential: 1", "exponential: 2"))
                        .run()
                        .digest());
        String bomb = IntStream.range(1, 200)
                .mapToObj(i -> "a%d: &a%<d [*a%d, *a%<d]\n".formatted(i, i - 1))
                .collect(Collectors.joining("", "a0: &a0 [1]\n", ""));
        assertThatThrownBy(() -> load(bomb).run())
                .isInstanceOf(InputException.class)
                .hasMessageContaining("n.yaml:1: unknown key");
    }

    @Test
    void anyValueCanBeSetByItsPath() throws IOException {
        assertThat(load(CLEAN)
                        .set("stations.db.servers", 3)
                        .set("stations.café.service", "{constant: 1}")
                        .run()
                        .digest())
                .isEqualTo(load(CLEAN.replace("db: {serv", "db: {servers: 3, serv")
                                .replace("exponential: 1", "constant: 1"))
                        .run()
                        .digest());
        assertThatThrownBy(load(CLEAN).set("stations.bd.servers", 3)::run)
                .hasMessageContainingAll("stations.bd.servers", "did you mean \"db\"");
    }

    @Test
    void anOverloadedStationIsNamed() throws IOException {
        assertThat(load(CLEAN).run().warnings()).isEmpty();
        assertThat(load(CLEAN).set("arrivals.café.exponential", 0.7).run().warnings())
                .singleElement()
                .asString()
                .contains("\"db\" is offered 125%");
    }
}
