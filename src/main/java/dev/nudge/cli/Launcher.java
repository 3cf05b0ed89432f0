package dev.nudge.cli;

import dev.nudge.InputException;
import java.util.List;
import java.util.stream.Stream;

/** The script that started this JVM. A cluster's nodes run it too, so that each starts a JVM that suits it. */
final class Launcher {
    private Launcher() {}

    /** The command line that runs it with some arguments. */
    static List<String> command(List<String> arguments) {
        String launcher = System.getProperty("nudge.launcher");
        if (launcher == null) {
            throw new InputException("--slurm needs Nudge to be started by its launcher, which the nodes then run");
        }
        return Stream.concat(Stream.of(launcher), arguments.stream()).toList();
    }
}
