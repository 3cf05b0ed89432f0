package dev.nudge.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IntervalLogTest {
    @Test
    void periodsFarShorterThanTheUnitHaveStampsOfTheirOwn(@TempDir Path folder) throws IOException {
        Path network = Files.writeString(folder.resolve("fast.yaml"), """
                unit: s
                until: 0.0008
                period: 0.0002
                arrivals: {nic: {constant: 0.00005}}
                stations: {nic: {service: {constant: 0.00001}}}
                """);
        Path saved = folder.resolve("saved");
        Cli.succeeds("run", network.toString(), "--out", saved.toString());
        assertThat(HistogramFiles.read(saved).get("endToEnd" + HistogramFiles.SERIES))
                .extracting(Histogram::getEndTimeStamp)
                .containsExactly(200L, 400L, 600L, 800L);
        assertThat(saved.resolve("histograms.hlog")).content().contains("stamped in 1/1000 of the model's unit");
    }
}
