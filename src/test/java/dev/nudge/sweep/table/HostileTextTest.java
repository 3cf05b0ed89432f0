package dev.nudge.sweep.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Scenario;
import dev.nudge.Simulation;
import dev.nudge.Sweep;
import dev.nudge.store.Csv;
import dev.nudge.sweep.Axis;
import dev.nudge.sweep.SavedSweep;
import dev.nudge.sweep.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HostileTextTest {
    private static final List<String> FORMULAS = List.of("=1+1", "+1+1", "-1+1", "@SUM(A1)", "\t=1", " =1", "=\"a\",1");
    private static final List<String> HARMLESS =
            List.of("<script>", "$(touch x)", "a \"b\" 'c'", "a,b", "a;=1+1", "a\r\nb", "-5", "-1e-3", "#é 雪\\", "");

    private static final Scenario ECHO = (model, parameters) -> {
        String text = parameters.text("=text", "");
        model.pe("idle").process(pe -> {});
        model.histogram("<script>");
        model.output("echo", _ -> text);
        model.output("=1+1", _ -> Map.of("@x", -2.5));
    };

    @TempDir
    Path folder;

    @Test
    void formulasAreDisarmedInCellsAndHeaders() throws IOException {
        Sweep.of(Simulation.of(ECHO)).vary("=text", FORMULAS).run(folder);

        List<String> disarmed = FORMULAS.stream().map(text -> "'" + text).toList();
        Table runs = Table.read(folder.resolve("runs.csv"));
        assertThat(runs.column("'=text")).isEqualTo(disarmed);
        assertThat(runs.column("echo")).isEqualTo(disarmed);
        assertThat(runs.column("'=1+1.@x")).containsOnly("-2.5");
        assertThat(Table.read(folder.resolve("summary.csv")).column("'=text")).isEqualTo(disarmed);
        assertThat(Table.read(folder.resolve("timings.csv")).column("'=text")).isEqualTo(disarmed);
    }

    @Test
    void otherTextComesBackAsItWentIn() throws IOException {
        Sweep.of(Simulation.of(ECHO)).vary("=text", HARMLESS).run(folder);

        assertThat(Table.read(folder.resolve("runs.csv")).column("echo")).isEqualTo(HARMLESS);
        assertThat(Csv.cell("a;=1+1")).isEqualTo("\"a;=1+1\"");
        SavedSweep saved = SavedSweep.read(folder);
        assertThat(saved.plan().grid().axes()).containsExactly(new Axis("=text", HARMLESS));
        assertThat(saved.missing()).isEmpty();
    }

    @Test
    void numbersReadBackExactly() {
        for (double real : new double[] {0, 0.1, -1e-7, 3e-9, 1e7, 1.0 / 3, 1e300}) {
            assertThat(Double.valueOf(Csv.cell(real))).isEqualTo(Double.valueOf(real));
        }
        assertThat(Csv.cell(Double.NaN)).isEmpty();
        assertThat(Csv.cell(1e7)).isEqualTo("10000000");
    }
}
