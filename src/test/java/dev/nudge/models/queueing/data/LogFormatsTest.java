package dev.nudge.models.queueing.data;

import static dev.nudge.models.queueing.Networks.output;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.nudge.Result;
import dev.nudge.models.queueing.Networks;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One log in every format: requests at 0, 1 and 9 seconds, which take 2, 0.5 and 1 seconds. */
class LogFormatsTest {
    private static final long BEGAN = 1_735_725_600_000L;

    @TempDir
    Path folder;

    private Result run(byte[] log, String keys) throws IOException {
        Files.write(folder.resolve("log"), log);
        return Networks.of(
                        folder, "unit: s\nuntil: 1e6\narrivals: {a: {trace: log, %s}}\nstations: {a: }".formatted(keys))
                .run();
    }

    private void assertReplays(byte[] log, String keys) throws IOException {
        Result result = run(log, keys);
        assertThat(output(result, "completed")).isEqualTo(3);
        assertThat(output(result, "stations.a.utilization")).isCloseTo(3.5 / 10, within(1e-6));
        assertThat(output(result, "stations.a.meanWait")).isCloseTo(1.0 / 3, within(1e-5));
        assertThat(result.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            service: elapsed | timeStamp,elapsed,label,responseCode~1735725601000,500,"b,~c",200~1735725600000,2000,a,200~1735725609000,1000,a,500
            column: $1, unit: ms, service: {column: $2, unit: ms} | 1735725600000,2000,a~1735725601000,500,b~1735725609000,1000,a
            service: elapsed | <?xml version="1.0"?>~<testResults>~<sample t="2000" ts="1735725600000"><httpSample t="7" ts="1735725600001"/></sample>~<httpSample t="500" ts="1735725601000"/><httpSample t="1000" ts="1735725609000"/></testResults>
            service: elapsed | RUN→shop.Load→load→1735725599000→ →3.9.5~USER→Buy→START→1735725599500~REQUEST→→home→1735725600000→1735725602000→OK→ ~REQUEST→cart→add→1735725601000→1735725601500→KO→timed out~GROUP→cart→1735725601000→1735725601500→500→KO~REQUEST→→pay→1735725609000→1735725610000→OK
            service: {end: end} | shop.Load→load→RUN→1735725599000→ →2.0~Buy→7-0→REQUEST→→home→1735725600000→1735725600001→1735725601999→1735725602000→OK→ ~Buy→7-1→REQUEST→→add→1735725601000→1735725601001→1735725601499→1735725601500→OK→ ~Buy→7-0→REQUEST→→pay→1735725609000→1735725609001→1735725609999→1735725610000→OK
            service: {column: $10, unit: s} | 10.0.0.1 - - [01/Jan/2025:10:00:00 +0000] "GET /?q=\\"a b\\" HTTP/1.1" 200 5 "-" "A (x; y, z)" 2.0~::1 - ann [01/Jan/2025:11:00:01 +0100] "-" 400 - "-" "-" 0.5~10.0.0.1 - - [01/Jan/2025:10:00:09 +0000] "GET / HTTP/1.1" 200 5 "-" "A (x; y, z)" 1.0
            service: $5 | 2025-01-01 10:00:00,250 INFO took 2s~2025-01-01 10:00:01,250 INFO took 500ms~2025-01-01 10:00:09,250 WARN took 1s
            service: took.ms | {"at":"2025-01-01T10:00:00Z","took":{"ms":2000},"tags":[1]}~{"took":{"ms":500},"at":"2025-01-01T10:00:01Z"}~~{"at":"2025-01-01T10:00:09Z","took":{"ms":1e3},"user":null}
            service: seconds, where: {type: point} | [{"type":"metric"},~{"type":"point","ts":0,"seconds":2},{"type":"point","ts":1,"seconds":0.5},{"type":"point","ts":9,"seconds":1}]
            service: {per: {in: 0.01, out: 0.1}, shift: 0.2} | TIMESTAMP,in,out~2025-01-01 10:00:00.1234560,80,10~2025-01-01 10:00:01.1234560,10,2~2025-01-01 10:00:09.1234560,0,8
            column: rang, service: {start: answered, end: ended} | rang;answered;ended~10:00:00;10:00:30;10:00:32~10:00:01;10:00:40;10:00:40,5~10:00:09;10:00:59;10:01:00
            service: talk time | at,talk time~10:00:00,0:00:02~10:00:01,0:00:00.5~10:00:09,0:00:01
            column: $1, service: {column: $2, unit: s} | 0 2~1   0.5~9 1
            """)
    void everyFormatGivesTheSameReplay(String keys, String text) throws IOException {
        String log = text.replace('~', '\n').replace('→', '\t');
        assertReplays(log.getBytes(UTF_8), keys);
        ByteArrayOutputStream compressed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(compressed)) {
            out.write(log.replace("\n", "\r\n").getBytes(UTF_16));
        }
        assertReplays(compressed.toByteArray(), keys);
    }

    @Test
    void gatlingsBinaryLogIsReadOrRefusedWithTheReason() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        write(out, (byte) 0, "3.13.5", "shop.Load", BEGAN, "", 1, "Buy", 1, 2, (byte) 9, (byte) 9);
        write(out, (byte) 2, 0, true, 5);
        write(out, (byte) 1, 0, 1, "home", 100, 2100, true, 2, "");
        write(out, (byte) 1, 1, 3, "cart", -1, 1100, 1600, false, 4, "timed out");
        write(out, (byte) 3, 1, -3, 1100, 1600, 500, false);
        write(out, (byte) 4, -4, 1600);
        write(out, (byte) 1, 0, -1, 9100, 10_100, true, -2);
        byte[] log = bytes.toByteArray();
        assertReplays(log, "service: elapsed, where: {name: home}");
        assertThatThrownBy(() -> run(Arrays.copyOf(log, log.length - 3), "service: elapsed"))
                .hasMessageContainingAll("record 7", "Gatling 3.13.5", "killed");
        out.writeByte(17);
        assertThatThrownBy(() -> run(bytes.toByteArray(), "service: elapsed")).hasMessageContaining("layout");
    }

    @Test
    void aWorkbookIsNamedAsOne() {
        assertThatThrownBy(() -> run("PK\3\4\0\0".getBytes(UTF_8), "")).hasMessageContaining("workbook");
    }

    @Test
    @Tag("slow")
    void aLogMayBeLongerThan64Megabytes() throws IOException {
        String agent = "é".repeat(500);
        try (Writer out = Files.newBufferedWriter(folder.resolve("long.csv"))) {
            for (int row = 0; row < 70_000; row++) {
                out.write(row + "," + agent + "\n");
            }
        }
        assertThat(Networks.of(
                                folder,
                                "until: 1e6\narrivals: {a: {trace: long.csv}}\nstations: {a: {service: {constant: 0.5}}}")
                        .run()
                        .outputs())
                .containsEntry("completed", 70_000L);
    }

    private static void write(DataOutputStream out, Object... fields) throws IOException {
        for (Object field : fields) {
            switch (field) {
                case Byte kind -> out.writeByte(kind);
                case Boolean flag -> out.writeBoolean(flag);
                case Integer number -> out.writeInt(number);
                case Long time -> out.writeLong(time);
                default -> {
                    String text = (String) field;
                    out.writeInt(text.length());
                    out.write((text.isEmpty() ? "" : text + "\0").getBytes(ISO_8859_1));
                }
            }
        }
    }
}
