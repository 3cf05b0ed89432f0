package dev.nudge.cli;

import dev.nudge.InputException;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.EndTime;
import dev.nudge.text.Numbers;
import java.io.File;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The options that say what to simulate. They decide the result. */
final class ModelOptions {
    @CommandLine.Parameters(
            paramLabel = "MODEL",
            description =
                    "A bundled model, a GOAL schedule (.goal or .bin, plain or .gz), a connection matrix (.cm, .tm), a queueing network (.yaml, .yml, .json), a .java file, or a class name.")
    String model = "";

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Set a parameter of the model. May be repeated.")
    List<String> assignments = new ArrayList<>();

    @Option(names = "--until", paramLabel = "T", description = "The end time, in the model's unit: 1e9, 1_000_000.")
    @Nullable
    String until;

    @Option(names = "--seed", paramLabel = "N", description = "The seed of all random streams (default 1).")
    String seed = "1";

    @Option(names = "--classpath", paramLabel = "PATH", description = "Folders and jars with the model's classes.")
    String classPath = "";

    LoadedModel load() {
        return LoadedModel.of(
                model,
                Arrays.stream(classPath.split(File.pathSeparator))
                        .filter(entry -> !entry.isEmpty())
                        .map(Path::of)
                        .toList());
    }

    Settings settings() {
        Settings settings = Settings.DEFAULTS.withSeed(Numbers.whole("--seed", seed, Long.MIN_VALUE, Long.MAX_VALUE));
        for (String assignment : assignments) {
            Map.Entry<String, String> parts = split("--set", assignment);
            settings = settings.withParameter(parts.getKey(), parts.getValue());
        }
        if (until == null) {
            return settings;
        }
        BigDecimal time = Numbers.decimal("--until", until);
        if (time.signum() < 0) {
            throw new InputException("--until cannot be negative, but is " + until);
        }
        return settings.withUntil(new EndTime.Units(time));
    }

    /** The arguments that give these options again. */
    List<String> arguments() {
        List<String> arguments = new ArrayList<>(List.of(model));
        assignments.forEach(assignment -> arguments.add("--set=" + assignment));
        if (until != null) {
            arguments.add("--until=" + until);
        }
        arguments.add("--seed=" + seed);
        if (!classPath.isEmpty()) {
            arguments.add("--classpath=" + classPath);
        }
        return arguments;
    }

    static Map.Entry<String, String> split(String option, String assignment) {
        int equals = assignment.indexOf('=');
        if (equals <= 0) {
            throw new InputException(option + " takes KEY=VALUE, but got \"" + assignment + "\"");
        }
        return Map.entry(assignment.substring(0, equals).strip(), assignment.substring(equals + 1));
    }
}
