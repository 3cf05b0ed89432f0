package dev.nudge.cli;

import dev.nudge.InputException;
import dev.nudge.ModelException;
import dev.nudge.engine.platform.Cores;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.state.FreshScenario;
import dev.nudge.explore.ClusterScenario;
import dev.nudge.store.Fingerprint;
import dev.nudge.store.Formats;
import dev.nudge.store.Json;
import dev.nudge.store.SavedRun;
import dev.nudge.sweep.Experiment;
import dev.nudge.sweep.LocalSweep;
import dev.nudge.sweep.SavedSweep;
import dev.nudge.sweep.slurm.Share;
import dev.nudge.sweep.slurm.SlurmSweep;
import dev.nudge.text.Numbers;
import dev.nudge.tools.explore.Conclusion;
import dev.nudge.tools.explore.Explorer;
import dev.nudge.tools.explore.Search;
import dev.nudge.tools.explore.SharedSearch;
import dev.nudge.tools.explore.Story;
import dev.nudge.tools.explore.Subject;
import dev.nudge.tools.explore.Tally;
import dev.nudge.tools.report.StoryPage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description =
                "Run a distributed protocol under random faults, and explain the first run that violates a check.")
final class ExploreCommand implements Callable<Integer> {
    private static final String DEFAULT_TIME = "60s";

    @Mixin
    ModelOptions model = new ModelOptions();

    @Option(names = "--for", paramLabel = "TIME", description = "How long to search: 30s, 10m, 8h (default 60s).")
    @Nullable
    String time;

    @Option(names = "--runs", paramLabel = "N", description = "How many runs to make, in place of a time.")
    @Nullable
    String runs;

    @Option(names = "--replay", paramLabel = "FILE", description = "Repeat a saved counterexample.")
    @Nullable
    Path replay;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where to save a counterexample and its report (default: a folder in counterexamples).")
    @Nullable
    Path out;

    @Option(names = "--cores", paramLabel = "N", description = "The cores that the runs share (default all).")
    @Nullable
    String cores;

    @Option(names = "--slurm", description = "Share the runs among the tasks of a Slurm job array. Needs --out.")
    boolean slurm;

    @Option(names = "--sbatch", paramLabel = "OPTION", description = "Pass an option on to sbatch. May be repeated.")
    List<String> sbatch = new ArrayList<>();

    @Option(names = "--tasks", paramLabel = "N", description = "The tasks in the job array (default 10).")
    String tasks = "10";

    @Option(names = "--task", hidden = true)
    @Nullable
    String share;

    @Option(names = "--json", description = "Print one JSON object, and nothing else.")
    boolean json;

    private final Terminal terminal;

    ExploreCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        requireConsistent();
        Search.Limit limit = limit();
        Settings settings = model.settings();
        LoadedModel loaded = model.load();
        if (!(FreshScenario.instanceOf(loaded.scenario()) instanceof ClusterScenario)) {
            throw new InputException(loaded.name() + " has no faults or checks to explore: it does not implement "
                    + ClusterScenario.class.getName());
        }
        ClusterScenario scenario = (cluster, parameters) ->
                ((ClusterScenario) FreshScenario.instanceOf(loaded.scenario())).describe(cluster, parameters);
        Subject subject = new Subject(scenario, settings.parameters());
        if (replay != null) {
            return present(loaded.name(), Explorer.replay(subject, replay));
        }
        int threads = cores == null ? Cores.usable() : (int) Numbers.whole("--cores", cores, 1, Settings.MOST_WORKERS);
        Tally tally;
        if (slurm || share != null) {
            var _ = subject.nodes();
            Experiment experiment = new SharedSearch(subject, settings.seed(), limit, taskCount(), threads)
                    .experiment(loaded.name(), Fingerprint.of(loaded.files(Stream.of(settings))));
            if (share != null) {
                contribute(experiment, Share.parse(share, experiment.plan().grid()));
                return 0;
            }
            tally = searchOnSlurm(experiment);
        } else {
            try (ProgressBar bar = new ProgressBar(terminal)) {
                tally = new Search(subject, settings.seed(), threads).run(limit, bar::show);
            }
        }
        return present(loaded.name(), Explorer.conclude(subject, settings.seed(), tally));
    }

    private void requireConsistent() {
        refuse(time != null && runs != null, "give --for or --runs, but not both");
        refuse(
                replay != null && (time != null || runs != null || slurm),
                "--replay makes one run: leave out --for, --runs and --slurm");
        refuse(!slurm && !sbatch.isEmpty(), "--sbatch needs --slurm");
        refuse((slurm || share != null) && out == null, "--slurm needs --out, a folder that the cluster's nodes share");
        refuse(model.until != null, "explore takes no --until: the model sets a run's length, with cluster.periods");
        refuse(out != null && Files.exists(out) && !Files.isDirectory(out), "--out " + out + " is not a folder");
        refuse(
                out != null && (SavedRun.isIn(out) || SavedSweep.isIn(out)),
                "--out " + out + " holds a run or a sweep, whose report would be overwritten");
    }

    private static void refuse(boolean wrong, String message) {
        if (wrong) {
            throw new InputException(message);
        }
    }

    private Search.Limit limit() {
        if (runs != null) {
            return Search.Limit.ofRuns(Numbers.whole("--runs", runs, 1, 1L << 60));
        }
        return Search.Limit.ofTime(TimeLimit.parse(Objects.requireNonNullElse(time, DEFAULT_TIME)));
    }

    private int taskCount() {
        return (int) Numbers.whole("--tasks", tasks, 1, 1_000_000);
    }

    private Path sweepFolder() {
        return Objects.requireNonNull(out).resolve("tasks");
    }

    /** Shares run one at a time, since each uses all of the task's cores. */
    private void contribute(Experiment experiment, Share part) {
        LocalSweep.onAllCores()
                .withCores(1)
                .contribute(
                        experiment, sweepFolder(), part.runsOf(experiment.plan().grid()), part.name());
    }

    private Tally searchOnSlurm(Experiment experiment) {
        List<String> arguments = new ArrayList<>(List.of("explore"));
        arguments.addAll(model.arguments());
        arguments.add(runs != null ? "--runs=" + runs : "--for=" + Objects.requireNonNullElse(time, DEFAULT_TIME));
        arguments.addAll(List.of(
                "--tasks=" + tasks, "--out=" + Objects.requireNonNull(out).toAbsolutePath()));
        SlurmSweep.Request request = new SlurmSweep.Request(Launcher.command(arguments), sbatch, taskCount());
        try (ProgressBar bar = new ProgressBar(terminal)) {
            SavedSweep sweep = new SlurmSweep(
                            request, (done, all) -> bar.show((double) done / all), terminal.err()::println)
                    .run(experiment, sweepFolder());
            if (!sweep.missing().isEmpty()) {
                throw new ModelException(
                        sweep.missing().size() + " tasks were not finished; run the same command again to resume",
                        null,
                        0,
                        null);
            }
            return SharedSearch.tally(sweep);
        }
    }

    /** The story is printed before anything is saved, so that a full disk does not lose it. */
    private int present(String name, Conclusion conclusion) {
        (json ? terminal.err() : terminal.out()).println(conclusion.text());
        Map<String, Object> values = Json.object("format", Formats.VERSION, "model", name);
        values.putAll(conclusion.values());
        Story story = conclusion.story();
        if (story != null && (replay == null || out != null)) {
            Path file = replay != null && isSavedAlready(replay) ? replay : story.save(out);
            Path report = StoryPage.write(name, story, out != null ? out : file.resolveSibling(""));
            values.putAll(Json.object("counterexample", file, "report", report));
            (json ? terminal.err() : terminal.out()).println("\nSaved " + file + " and " + report);
        }
        if (json) {
            Json.write(values, terminal.out());
        }
        return switch (conclusion.verdict()) {
            case PASSED -> 0;
            case VIOLATED -> Main.DIFFERENT;
            case INCONCLUSIVE -> Main.INCONCLUSIVE;
        };
    }

    /** A replay never overwrites the file that it reads. */
    private boolean isSavedAlready(Path file) {
        try {
            return out != null && Files.isSameFile(file.toAbsolutePath().resolveSibling(""), out);
        } catch (IOException noSuchFolder) {
            return false;
        }
    }
}
