package dev.nudge.sweep.slurm;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** The shell script that every task of an array runs. Users' text appears only in single quotes. */
final class JobScript {
    private JobScript() {}

    /**
     * The script adds {@code --cores} and {@code --task} to the command. It names a JDK, because a task may inherit no
     * environment. The launcher looks for another if a node lacks that one.
     */
    static String of(List<String> command, Path directory, Path jdk, List<Share> shares) {
        String cases = IntStream.range(0, shares.size())
                .mapToObj(task ->
                        "  " + task + ") share=" + quote(shares.get(task).text()) + " ;;")
                .collect(joining("\n"));
        String words = command.stream().map(JobScript::quote).collect(joining(" \\\n  "));
        return """
                #!/bin/sh
                # Written by nudge sweep. Each task does its share of the runs, and saves each as it ends.
                set -eu
                case "${SLURM_ARRAY_TASK_ID:-0}" in
                %s
                esac
                [ -n "${NUDGE_JAVA_HOME:-}" ] || export NUDGE_JAVA_HOME=%s
                cd %s
                exec %s \\
                  --cores="${SLURM_CPUS_ON_NODE:-1}" --task="$share"
                """.formatted(cases, quote(jdk.toString()), quote(directory.toString()), words);
    }

    /** Nothing is special between single quotes. The empty pair keeps sbatch from seeing a DOS line end. */
    static String quote(String word) {
        return "'" + word.replace("'", "'\\''").replace("\r\n", "\r''\n") + "'";
    }
}
