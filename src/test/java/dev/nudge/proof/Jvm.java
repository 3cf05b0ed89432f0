package dev.nudge.proof;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;

/** A JVM of its own, on the tests' class path. */
public final class Jvm {
    public static final String FLAGS = "@native-config/modules.options";

    /** An exit code, and standard output and error together. */
    public record Exit(int status, String text) {}

    private Jvm() {}

    public static List<String> command(String... arguments) {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(List.of("-cp", System.getProperty("java.class.path")));
        if (Stream.of(arguments).noneMatch(argument -> argument.matches("-XX:.Use.*GC"))) {
            command.add("-XX:+UseParallelGC");
        }
        command.addAll(List.of(arguments));
        return command;
    }

    public static Process start(List<String> command) throws IOException {
        return new ProcessBuilder(command).redirectErrorStream(true).start();
    }

    public static Exit await(Process process) throws Exception {
        try {
            var text =
                    new FutureTask<>(() -> new String(process.getInputStream().readAllBytes(), UTF_8));
            Thread.ofPlatform().daemon().start(text);
            return new Exit(process.waitFor(), text.get());
        } finally {
            process.destroyForcibly();
        }
    }

    public static Exit run(String... arguments) throws Exception {
        return await(start(command(arguments)));
    }
}
