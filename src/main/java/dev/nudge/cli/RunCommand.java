package dev.nudge.cli;

import dev.nudge.engine.Engine;
import dev.nudge.engine.run.result.RunReport;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.models.queueing.QueueingNetwork;
import dev.nudge.store.Recipe;
import dev.nudge.store.ResultFolder;
import dev.nudge.store.ResultJson;
import dev.nudge.text.Keywords;
import dev.nudge.tools.report.Flat;
import dev.nudge.tools.report.Report;
import dev.nudge.tools.trace.CriticalPath;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Run a model once.")
final class RunCommand implements Callable<Integer> {
    private static final int MOST_ROWS = 40;

    @Mixin
    ModelOptions model = new ModelOptions();

    @Mixin
    EngineOptions engine = new EngineOptions();

    @Option(names = "--json", description = "Print one JSON object, and nothing else.")
    boolean json;

    @Option(names = "--out", paramLabel = "DIR", description = "Save result.json, the histograms and report.html.")
    @Nullable
    Path out;

    @Option(names = "--profile", description = "Find the critical path, and the best possible speed-up.")
    boolean profile;

    @Mixin
    TraceOptions trace = new TraceOptions();

    @Mixin
    SeriesOptions series = new SeriesOptions();

    private final Terminal terminal;

    RunCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        Settings settings = engine.applyTo(model.settings());
        LoadedModel loaded = model.load();
        List<String> arguments = Stream.of(model.arguments(), series.arguments(), engine.arguments())
                .flatMap(List::stream)
                .toList();
        List<Path> inputs = out == null && trace.file == null ? List.of() : loaded.files(Stream.of(settings));
        OutputPaths.requireSafe(inputs, trace.file, out);
        Recipe recipe = new Recipe(loaded.name(), arguments, inputs);
        try (ResultFolder folder = out == null ? null : ResultFolder.claim(out, recipe)) {
            trace.write(loaded.scenario(), settings, terminal);
            if (out != null) {
                loaded.fabric().keepDetails();
            }
            RunReport report = withProgress(settings, shown -> Engine.run(series.applyTo(loaded.scenario()), shown));
            Map<String, Object> path =
                    profile ? withProgress(settings, shown -> CriticalPath.of(loaded.scenario(), shown)) : Map.of();
            Map<String, Object> extras = profile ? Map.of("profile", path) : Map.of();
            report.warnings().forEach(terminal::warn);
            // Printing comes first, so that a full disk does not lose the result.
            if (json) {
                ResultJson.write(recipe, report, extras, terminal.out());
            } else {
                summarise(loaded.name(), report, path);
            }
            if (folder != null && out != null) {
                Map<String, Object> saved = new LinkedHashMap<>(extras);
                if (loaded.scenario() instanceof QueueingNetwork network) {
                    saved.put("network", network.diagram(settings.parameters()));
                }
                saved.putAll(loaded.fabric().extras());
                folder.save(report, saved, loaded.fabric().files());
                terminal.err().println("Saved, with a report in " + Report.write(out));
            }
        }
        return 0;
    }

    private <T> T withProgress(Settings settings, Function<Settings, T> run) {
        try (ProgressBar bar = new ProgressBar(terminal)) {
            return run.apply(settings.withProgress(bar::show));
        }
    }

    private void summarise(String name, RunReport report, Map<String, Object> path) {
        PrintStream text = terminal.out();
        text.printf(
                Locale.ROOT,
                "%s: %,d event%s in %.3f s (%,.0f a second) on %d worker%s, protocol %s%n",
                name,
                report.events(),
                report.events() == 1 ? "" : "s",
                report.wallSeconds(),
                report.events() / Math.max(1e-9, report.wallSeconds()),
                report.workers(),
                report.workers() == 1 ? "" : "s",
                Keywords.of(report.protocol()));
        report.choices().forEach(text::println);
        List<List<Object>> rows = new ArrayList<>();
        rows.add(List.of("end time", report.inUnits(report.endTime()) + " " + report.unit()));
        if (!report.metrics().isEmpty()) {
            rows.add(List.of("measured", report.describeSpan()));
        }
        rows.add(List.of("digest", HexFormat.of().toHexDigits(report.digest())));
        rows.addAll(Flat.rows(report.outputs()));
        section(List.of(), rows);
        section(Flat.METRIC_COLUMNS, Flat.metrics(report));
        if (path.get("speedUp") instanceof Map<?, ?> speedUp) {
            section(List.of("cores", "best speed-up"), Flat.rows(speedUp));
            text.println("\n" + path.get("limit"));
        }
    }

    private void section(List<String> heading, List<List<Object>> rows) {
        if (!rows.isEmpty()) {
            terminal.out().println();
            terminal.table(heading, rows.subList(0, Math.min(rows.size(), MOST_ROWS)));
        }
        if (rows.size() > MOST_ROWS) {
            terminal.out().println("  and " + (rows.size() - MOST_ROWS) + " more, which --json and --out give");
        }
    }
}
