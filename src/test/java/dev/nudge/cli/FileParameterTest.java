package dev.nudge.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nudge.InputException;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Scenario;
import dev.nudge.Simulation;
import dev.nudge.Sweep;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileParameterTest {
    @TempDir
    Path folder;

    /** Outputs the length of a file. */
    public static final class Length implements Scenario {
        @Override
        public void build(Model model, Parameters parameters) {
            long length = parameters.file("input", "absent.txt").toFile().length();
            boolean hasExtra = parameters.file("extra").isPresent();
            model.output("length", _ -> length);
            model.output("hasExtra", _ -> hasExtra);
        }
    }

    private Cli nudge(String command, String... options) {
        Stream<String> start = Stream.of(command, Length.class.getName(), "--classpath=" + folder.resolve("classes"));
        return Cli.run(Stream.concat(start, Stream.of(options)).toArray(String[]::new));
    }

    @BeforeEach
    void makeClassPath() throws IOException {
        Files.createDirectory(folder.resolve("classes"));
    }

    @Test
    void aMissingFileIsBadInput() {
        Cli missing = nudge("run");
        assertThat(missing.status()).isEqualTo(2);
        assertThat(missing.err()).contains("parameter \"input\": cannot read absent.txt: there is no such file");
        assertThat(nudge("run", "--set=input=" + folder).err()).contains("is not a regular file");
        assertThat(nudge("run", "--set=input=").err()).contains("needs the name of a file");
    }

    @Test
    void aFileWithoutADefaultMayBeLeftOut() throws IOException {
        Path file = Files.writeString(folder.resolve("a.txt"), "abc");
        Simulation length = Simulation.of(new Length()).set("input", file);
        assertThat(length.run().outputs()).containsEntry("length", 3L).containsEntry("hasExtra", false);
        assertThat(length.set("extra", file).run().outputs()).containsEntry("hasExtra", true);
        assertThatThrownBy(length.set("extra", "absent.txt")::run).isInstanceOf(InputException.class);
    }

    @Test
    void aSavedRunNoticesAChange() throws IOException {
        Path file = Files.writeString(folder.resolve("a.txt"), "abc");
        String[] options = {"--set=input=" + file, "--out=" + folder.resolve("run")};
        assertThat(nudge("run", options).status()).isZero();
        Files.writeString(file, "xyz");
        assertThat(nudge("run", options).err()).contains("results from before " + file + " changed");
    }

    @Test
    void aSweepMayGrowByAFileButNoticesAChange() throws IOException {
        Path a = Files.writeString(folder.resolve("a.txt"), "abc");
        Path b = Files.writeString(folder.resolve("b.txt"), "de");
        Path out = folder.resolve("sweep");
        Sweep sweep = Sweep.of(Simulation.of(new Length())).replications(1);
        sweep.vary("input", b).run(out);
        assertThat(sweep.vary("input", a, b).run(out)).hasSize(2);
        Files.writeString(a, "xyz");
        assertThatThrownBy(() -> sweep.vary("input", a, b).run(out)).hasMessageContaining(a + " has changed since");
    }
}
