package dev.nudge.sweep.slurm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nudge.InputException;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.store.Fingerprint;
import dev.nudge.sweep.Axis;
import dev.nudge.sweep.Experiment;
import dev.nudge.sweep.Grid;
import dev.nudge.sweep.LocalSweep;
import dev.nudge.sweep.SavedSweep;
import dev.nudge.sweep.SingleServer;
import dev.nudge.sweep.Table;
import dev.nudge.sweep.slurm.Programs.Reply;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Against a stand-in for Slurm, which runs the tasks when it is asked after them. CI also uses a real one. */
class SlurmSweepTest {
    private static final Grid GRID = new Grid(List.of(new Axis("load", List.of("0.3", "0.6"))), 5);
    private static final Experiment EXPERIMENT = experiment("original");

    @TempDir
    Path out;

    @TempDir
    Path local;

    private final List<List<String>> submissions = new ArrayList<>();
    private final Deque<Share> queued = new ArrayDeque<>();
    private final Deque<Runnable> uncaught = new ArrayDeque<>();
    private final List<String> news = new ArrayList<>();
    private String config = "MaxArraySize            = 4\n";

    @Test
    void aCancelledTaskIsSubmittedAgainAndTheTablesAreThoseOfOneMachine() {
        uncaught.add(queued::removeFirst);
        assertThat(sweep("--time=5").missing()).hasSize(2);
        assertThat(submissions.getFirst()).containsSubsequence("--time=5", "--array=0-3");

        assertThat(sweep().missing()).isEmpty();
        assertThat(submissions.getLast()).contains("--array=0-1");
        LocalSweep.onAllCores().run(EXPERIMENT, local);
        Table.assertSameResults(out, local);

        sweep();
        assertThat(submissions).hasSize(2);
    }

    @Test
    void aJobThatOutlivedItsSubmitterIsFollowedAndNotSubmittedTwice() {
        uncaught.add(() -> Thread.currentThread().interrupt());
        assertThatThrownBy(this::sweep).isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
        assertThat(news.getLast()).contains("scancel 71");

        assertThat(sweep().missing()).isEmpty();
        assertThat(submissions).hasSize(1);
    }

    @Test
    void theSchedulersOwnLimitCounts() {
        config = "MaxArraySize = 1001\nSchedulerParameters = bf_continue,max_array_tasks=3\n";
        assertThat(sweep().missing()).isEmpty();
        assertThat(submissions.getFirst()).contains("--array=0-2");
    }

    @Test
    void aClusterWithoutArraysGetsOneJob() {
        config = "MaxArraySize = 0\n";
        assertThat(sweep().missing()).isEmpty();
        assertThat(submissions.getFirst()).noneMatch(word -> word.startsWith("--array"));
    }

    @Test
    void aRefusalIsPassedOnAndLeavesTheFolderFree() {
        assertThatThrownBy(() -> sweep("--partition=none"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("invalid partition");
        assertThatThrownBy(() -> sweep("--array=1-9")).hasMessageContaining("--tasks");

        assertThat(LocalSweep.onAllCores().run(experiment("edited"), out).missing())
                .isEmpty();
    }

    @Test
    void aTaskRefusesAModelThatChangedWhileItWaited() {
        sweep();
        assertThatThrownBy(() -> LocalSweep.onAllCores().contribute(experiment("edited"), out, GRID.runs(), "late"))
                .hasMessageContaining("model.yaml has changed");
    }

    private SavedSweep sweep(String... options) {
        SlurmSweep.Request request = new SlurmSweep.Request(List.of("nudge"), List.of(options), 100);
        return new SlurmSweep(this::answer, request, (_, _) -> {}, news::add).run(EXPERIMENT, out);
    }

    private Reply answer(List<String> command) throws IOException {
        return switch (command.getFirst()) {
            case "scontrol" -> new Reply(0, config, "");
            case "sbatch" -> sbatch(command);
            default -> squeue();
        };
    }

    private Reply sbatch(List<String> command) throws IOException {
        if (command.contains("--partition=none")) {
            return new Reply(1, "", "sbatch: error: invalid partition specified: none\n");
        }
        submissions.add(command);
        Pattern.compile("share='(.*)'")
                .matcher(Files.readString(Path.of(command.getLast())))
                .results()
                .forEach(share -> queued.add(Share.parse(share.group(1), GRID)));
        return new Reply(0, "71;far\n", "");
    }

    private Reply squeue() {
        if (!uncaught.isEmpty()) {
            uncaught.remove().run();
            return new Reply(1, "", "slurm_load_jobs error: Socket timed out on send/recv operation\n");
        }
        if (queued.isEmpty()) {
            return new Reply(1, "", "slurm_load_jobs error: Invalid job id specified\n");
        }
        queued.forEach(share -> LocalSweep.onAllCores().contribute(EXPERIMENT, out, share.runsOf(GRID), share.name()));
        queued.clear();
        return new Reply(0, "CLUSTER: far\n71_3\n", "");
    }

    private static Experiment experiment(String content) {
        return new Experiment(
                "queue", new SingleServer(), Settings.DEFAULTS, GRID, List.of(new Fingerprint("model.yaml", content)));
    }
}
