package dev.nudge.sweep.slurm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(OS.WINDOWS)
class JobScriptTest {
    private static final List<String> HOSTILE = List.of(
            "$(touch ran)",
            "`touch ran`",
            "'; touch ran; '",
            "\"; touch ran; \"",
            "a\ntouch ran\n#SBATCH --nice",
            "dos\r\nline",
            "<script>",
            "=1+1",
            "* $HOME %s \\",
            "");

    @Test
    void aShellHandsOnEveryWordAsItIs(@TempDir Path scratch) throws Exception {
        Path directory = Files.createDirectory(scratch.resolve("it's $(touch ran)"));
        List<String> command =
                Stream.concat(Stream.of("printf", "%s\\0"), HOSTILE.stream()).toList();
        String text = JobScript.of(command, directory, directory, Share.split(new int[] {0, 1, 2, 5, 6}, 2, "slurm1"));
        ProcessBuilder shell = new ProcessBuilder(
                        "sh", Files.writeString(scratch.resolve("job.sh"), text).toString())
                .directory(directory.toFile());
        shell.environment().put("SLURM_ARRAY_TASK_ID", "1");
        shell.environment().put("SLURM_CPUS_ON_NODE", "4");

        Process task = shell.start();
        String printed = new String(task.getInputStream().readAllBytes(), UTF_8);

        assertThat(task.waitFor()).isZero();
        assertThat(printed).isEqualTo(String.join("\0", HOSTILE) + "\0--cores=4\0--task=slurm1.1:2-2,5-6\0");
        assertThat(directory).isEmptyDirectory();
        assertThat(text).doesNotContain("\r\n");
    }

    @Test
    void aTaskWithNoEnvironmentIsToldWhereTheJdkIs(@TempDir Path scratch) throws Exception {
        List<String> command = List.of("/bin/sh", "-c", "printf %s \"$NUDGE_JAVA_HOME\"");
        String text =
                JobScript.of(command, scratch, Path.of("/apps/it's jdk"), Share.split(new int[] {0}, 1, "slurm1"));
        ProcessBuilder shell = new ProcessBuilder("/bin/sh", "-c", text);
        shell.environment().clear();

        assertThat(shell.start().getInputStream()).hasContent("/apps/it's jdk");
    }
}
