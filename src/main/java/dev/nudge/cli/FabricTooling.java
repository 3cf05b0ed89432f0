package dev.nudge.cli;

import dev.nudge.models.fabric.Details;
import dev.nudge.models.fabric.Tooling;
import dev.nudge.store.Staging;
import dev.nudge.tools.report.FabricSections;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compiles a fabric's algorithms from users' files, and keeps the details of a run for {@code --out}. */
final class FabricTooling implements Tooling {
    private final List<Path> classPath;

    /** A sweep builds its model for every run, on many threads, and should compile a file once. */
    private final Map<Map.Entry<Path, Class<?>>, SourceCompiler.Compiled> compiled = new ConcurrentHashMap<>();

    private @Nullable ClassLoader classes;
    private boolean keepsDetails;
    private @Nullable Details details;

    FabricTooling(List<Path> classPath) {
        this.classPath = classPath;
    }

    @Override
    public Class<?> compile(Path file, Class<?> kind) {
        return compiled.computeIfAbsent(Map.entry(file, kind), _ -> SourceCompiler.compile(file, classPath, kind))
                .type();
    }

    @Override
    public synchronized ClassLoader classes() {
        if (classes == null) {
            classes = UserClasses.loader(classPath);
        }
        return classes;
    }

    @Override
    public Optional<Consumer<Details>> detailsListener() {
        return keepsDetails ? Optional.of(ofRun -> details = ofRun) : Optional.empty();
    }

    /** Has the runs that follow keep their details, which only runs on a fabric have. */
    void keepDetails() {
        keepsDetails = true;
    }

    /** What the latest run adds to {@code result.json}. */
    Map<String, Object> extras() {
        return details == null ? Map.of() : Map.of(FabricSections.KEY, details.tables());
    }

    /** The files that the latest run adds to its folder. */
    Map<String, Staging.Content> files() {
        return details == null ? Map.of() : Map.of("flows.csv", details::writeFlows, "links.csv", details::writeLinks);
    }

    /** The source files and the class path of the algorithms that have been loaded. */
    Stream<Path> sources() {
        Stream<Path> files = compiled.values().stream().flatMap(one -> one.sources().stream());
        return Stream.concat(
                files.sorted(), compiled.isEmpty() && classes == null ? Stream.empty() : classPath.stream());
    }
}
