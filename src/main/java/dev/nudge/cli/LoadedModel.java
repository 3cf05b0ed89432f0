package dev.nudge.cli;

import dev.nudge.InputException;
import dev.nudge.Scenario;
import dev.nudge.engine.Engine;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.models.fabric.FabricScenario;
import dev.nudge.models.goal.GoalSchedule;
import dev.nudge.models.queueing.QueueingNetwork;
import dev.nudge.text.Keywords;
import dev.nudge.text.Suggestions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** A scenario, with the name that results give it and the files that it was made from. */
record LoadedModel(String name, Scenario scenario, List<Path> sources, FabricTooling fabric) {
    static LoadedModel of(String model, List<Path> classPath) {
        String lower = model.toLowerCase(Locale.ROOT);
        FabricTooling fabric = new FabricTooling(classPath);
        if (BundledModel.names().contains(lower)) {
            return new LoadedModel(
                    lower,
                    Keywords.parse("the model", lower, BundledModel.values()).scenario(fabric),
                    List.of(),
                    fabric);
        }
        Path file = Path.of(model);
        String name = String.valueOf(file.getFileName());
        if (Stream.of(".goal", ".goal.gz", ".bin", ".bin.gz").anyMatch(lower::endsWith)) {
            return new LoadedModel(name, GoalSchedule.load(file, fabric), List.of(file), fabric);
        }
        if (lower.endsWith(".cm") || lower.endsWith(".tm")) {
            return new LoadedModel(name, FabricScenario.load(file, fabric), List.of(file), fabric);
        }
        if (lower.endsWith(".yaml") || lower.endsWith(".yml") || lower.endsWith(".json")) {
            return new LoadedModel(name, QueueingNetwork.load(file), List.of(file), fabric);
        }
        if (lower.endsWith(".java")) {
            SourceCompiler.Compiled compiled = SourceCompiler.compile(file, classPath, Scenario.class);
            return new LoadedModel(
                    name,
                    UserClasses.scenario(compiled.type()),
                    Stream.concat(compiled.sources().stream(), classPath.stream())
                            .toList(),
                    fabric);
        }
        if (!classPath.isEmpty()) {
            return new LoadedModel(model, UserClasses.named(model, classPath), classPath, fabric);
        }
        throw new InputException(
                "unknown model \"" + model + "\""
                        + (Files.exists(file) ? "" : Suggestions.nearMiss(model, BundledModel.names()))
                        + "\nA model is one of " + String.join(", ", BundledModel.names())
                        + "; a .goal or .bin file, plain or gzipped; a .cm, .tm, .yaml, .yml, .json or .java file; or a class name with --classpath.");
    }

    /**
     * The scenario for a trial of {@code verify}, with any thresholds of its own drawn small from a seed. It must give the
     * same answer as {@link #scenario}.
     */
    Scenario withSmallThresholds(long seed) {
        return scenario instanceof GoalSchedule schedule ? schedule.withSmallThresholds(seed) : scenario;
    }

    /** All its files under each of some settings, which may choose other files of samples, or set file parameters. */
    List<Path> files(Stream<Settings> uses) {
        if (!(scenario instanceof QueueingNetwork network)) {
            List<Path> named = Engine.parameterFiles(scenario, uses);
            // Building the model has compiled a fabric's algorithms, and so found the other files that they use.
            Stream<Path> used = fabric.sources().filter(file -> !named.contains(file));
            return Stream.of(sources.stream(), named.stream(), used)
                    .flatMap(files -> files)
                    .toList();
        }
        uses.forEach(settings -> {
            try {
                Engine.check(network, settings);
            } catch (InputException reportedByTheRun) {
                // It read what it could.
            }
        });
        return network.files();
    }
}
