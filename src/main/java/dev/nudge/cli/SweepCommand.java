package dev.nudge.cli;

import dev.nudge.InputException;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.store.Fingerprint;
import dev.nudge.sweep.Axis;
import dev.nudge.sweep.Experiment;
import dev.nudge.sweep.Grid;
import dev.nudge.sweep.LocalSweep;
import dev.nudge.sweep.SavedSweep;
import dev.nudge.sweep.SweepProgress;
import dev.nudge.sweep.slurm.Share;
import dev.nudge.sweep.slurm.SlurmSweep;
import dev.nudge.text.Numbers;
import dev.nudge.tools.report.Report;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Run a model over a grid of parameter values, several times each. The same command resumes.")
final class SweepCommand implements Callable<Integer> {
    private static final int MOST_WARNINGS = 10;

    @Mixin
    ModelOptions model = new ModelOptions();

    @Option(
            names = "--vary",
            paramLabel = "KEY=A,B,C",
            description = "Vary a parameter. May be repeated. Commas in brackets do not split.")
    List<String> varied = new ArrayList<>();

    @Option(
            names = "--replications",
            paramLabel = "N",
            description =
                    "Runs at each point, with different seeds (default 1). Under --precision, those of the first round (default 10).")
    String replications = "1";

    @Mixin
    PrecisionOptions precision = new PrecisionOptions();

    @Option(names = "--out", paramLabel = "DIR", required = true, description = "The sweep's folder.")
    Path out = Path.of("");

    @Option(names = "--cores", paramLabel = "N", description = "The cores that the runs share (default all).")
    @Nullable
    Integer cores;

    @Option(names = "--slurm", description = "Submit the runs as a Slurm job array, and follow it.")
    boolean slurm;

    @Option(
            names = "--sbatch",
            paramLabel = "OPTION",
            description = "Pass an option on, as in --sbatch=--time=30. May be repeated.")
    List<String> sbatch = new ArrayList<>();

    @Option(names = "--tasks", paramLabel = "N", description = "The most tasks in the job array (default 100).")
    String tasks = "100";

    @Option(names = "--task", hidden = true)
    @Nullable
    String share;

    @Option(names = "--json", description = "Print one JSON object, and nothing else.")
    boolean json;

    @Mixin
    EngineOptions engine = new EngineOptions();

    private final Terminal terminal;

    SweepCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        if (!slurm && !sbatch.isEmpty()) {
            throw new InputException("--sbatch needs --slurm");
        }
        Experiment experiment = experiment();
        Grid grid = experiment.plan().grid();
        LocalSweep local = cores == null
                ? LocalSweep.onAllCores()
                : LocalSweep.onAllCores().withCores(cores);
        if (share != null) {
            Share part = Share.parse(share, grid);
            local.contribute(experiment, out, part.runsOf(grid), part.name());
            return 0;
        }
        experiment.checkEveryPoint(out).stream().limit(MOST_WARNINGS).forEach(terminal::warn);
        SavedSweep sweep;
        try (ProgressBar bar = new ProgressBar(terminal)) {
            SweepProgress progress = (done, all) -> bar.show((double) done / all);
            sweep = slurm
                    ? new SlurmSweep(request(), progress, terminal.err()::println).run(experiment, out)
                    : local.withProgress(progress).run(experiment, out);
        }
        Path report = Report.write(sweep, out);
        SweepSummary summary = new SweepSummary(sweep, terminal);
        summary.warn();
        if (json) {
            summary.printJson(out);
        } else {
            summary.printTable(report);
        }
        if (!sweep.missing().isEmpty()) {
            terminal.error(sweep.missing().size() + " runs were not finished; run the same command again to resume");
            return Main.FAILED;
        }
        return 0;
    }

    private Experiment experiment() {
        Settings settings = engine.applyTo(model.settings());
        Grid grid = precision.applyTo(new Grid(
                varied.stream()
                        .map(text -> ModelOptions.split("--vary", text))
                        .map(axis -> new Axis(axis.getKey(), values(axis.getValue())))
                        .toList(),
                (int) Numbers.whole("--replications", replications, 1, Integer.MAX_VALUE)));
        LoadedModel loaded = model.load();
        Stream<Settings> uses = Stream.concat(
                Stream.of(settings),
                grid.axes().stream()
                        .flatMap(axis ->
                                axis.values().stream().map(value -> settings.withParameter(axis.name(), value))));
        return new Experiment(loaded.name(), loaded.scenario(), settings, grid, Fingerprint.of(loaded.files(uses)));
    }

    private static List<String> values(String text) {
        List<String> values = new ArrayList<>();
        int depth = 0;
        int start = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            depth = Math.max(0, depth + (c == '{' || c == '[' ? 1 : c == '}' || c == ']' ? -1 : 0));
            if (c == ',' && depth == 0) {
                values.add(text.substring(start, i).strip());
                start = i + 1;
            }
        }
        values.add(text.substring(start).strip());
        values.removeIf(String::isEmpty);
        return values;
    }

    private SlurmSweep.Request request() {
        List<String> command = new ArrayList<>(List.of("sweep"));
        command.addAll(model.arguments());
        command.addAll(engine.arguments());
        command.addAll(precision.arguments());
        varied.forEach(axis -> command.add("--vary=" + axis));
        command.addAll(List.of("--replications=" + replications, "--out=" + out.toAbsolutePath()));
        return new SlurmSweep.Request(
                Launcher.command(command), sbatch, (int) Numbers.whole("--tasks", tasks, 1, Integer.MAX_VALUE));
    }
}
