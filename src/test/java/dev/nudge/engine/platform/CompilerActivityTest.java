package dev.nudge.engine.platform;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompilerActivityTest {
    @TempDir
    Path tasks;

    private File thread(String id, String name) throws IOException {
        Path folder = Files.createDirectory(tasks.resolve(id));
        Files.writeString(folder.resolve("comm"), name + "\n");
        return folder.toFile();
    }

    @ParameterizedTest
    @CsvSource({"C1 CompilerThre, C2 CompilerThre", "C1 Comp..hread0, C2 Comp..hread0"})
    void theOptimisingCompilerIsFoundUnderEitherName(String quick, String optimising) throws IOException {
        File[] threads = {thread("7", "java"), thread("8", quick), thread("9", optimising)};
        assertThat(CompilerActivity.countsAmong(threads)).isEqualTo(tasks.resolve("9/schedstat"));
    }
}
