package dev.nudge.sweep.slurm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nudge.InputException;
import dev.nudge.Scenario;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.store.Fingerprint;
import dev.nudge.sweep.Axis;
import dev.nudge.sweep.Experiment;
import dev.nudge.sweep.Grid;
import dev.nudge.sweep.LocalSweep;
import dev.nudge.sweep.Precision;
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

    @TempDir
    Path out;

    @TempDir
    Path local;

    private final List<List<String>> submissions = new ArrayList<>();
    private final Deque<Share> queued = new ArrayDeque<>();
    private final Deque<Runnable> mishaps = new ArrayDeque<>();
    private final List<String> news = new ArrayList<>();
    private final Deque<Reply> statuses = new ArrayDeque<>();
    private Reply acceptance = new Reply(0, "71;far\n", "");
    private Experiment experiment = experiment("original");
    private boolean controllerIsDown;
    private String config = "MaxArraySize            = 4\n";

    @Test
    void aCancelledTaskIsSubmittedAgainAndTheTablesAreThoseOfOneMachine() {
        mishaps.add(queued::removeFirst);
        assertThat(sweep("--time=5").missing()).hasSize(2);
        assertThat(news.getLast())
                .contains("Task 0", out.resolve("slurm/1/task-0.log").toString());
        assertThat(submissions.getFirst()).containsSubsequence("--time=5", "--array=0-3");

        assertThat(sweep().missing()).isEmpty();
        assertThat(submissions.getLast()).contains("--array=0-1");
        LocalSweep.onAllCores().run(experiment, local);
        Table.assertSameResults(out, local);

        sweep();
        assertThat(submissions).hasSize(2);
    }

    @Test
    void aPrecisionTakesAJobForEachRoundAndGivesTheTablesOfOneMachine() {
        Grid precise = GRID.with(new Precision(0.1, "meanResponse", 100));
        experiment = new Experiment("queue", new SingleServer(), Settings.DEFAULTS, precise, List.of());
        mishaps.add(queued::removeFirst);
        assertThat(sweep().missing()).isNotEmpty();
        assertThat(submissions).hasSize(1);
        assertThat(sweep().missing()).isEmpty();
        assertThat(submissions).hasSizeGreaterThan(2);
        LocalSweep.onAllCores().run(experiment, local);
        Table.assertSameResults(out, local);
    }

    @Test
    void theTasksWarningsComeBack() {
        Scenario wary = (model, parameters) -> {
            new SingleServer().build(model, parameters);
            model.warn("the queue is long");
        };
        experiment = new Experiment("queue", wary, Settings.DEFAULTS, GRID, List.of());
        assertThat(sweep().points().getLast().warnings()).containsExactly("in 5 of 5 runs: the queue is long");
    }

    @Test
    void aJobThatOutlivedItsSubmitterIsFollowedAndNotSubmittedTwice() {
        mishaps.add(() -> Thread.currentThread().interrupt());
        assertThatThrownBy(this::sweep).isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
        assertThat(news.getLast()).contains("scancel --clusters=far 71");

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

    @Test
    void optionsThatWouldHideTheJobAreDropped() {
        sweep("--quiet", "-Q", "--wait", "-W", "--wait-all-nodes=1");
        assertThat(submissions.getFirst())
                .contains("--wait-all-nodes=1")
                .doesNotContain("--quiet", "-Q", "--wait", "-W");
    }

    @Test
    void aJobThatSbatchDidNotNameIsFound() {
        acceptance = new Reply(0, "", "");
        assertThat(sweep().missing()).isEmpty();
        assertThat(submissions).hasSize(1);
    }

    @Test
    void aJobAcceptedDuringATimeOutIsNeverSubmittedAgain() {
        acceptance = new Reply(1, "", "sbatch: error: Batch job submission failed: Socket timed out on send/recv");
        controllerIsDown = true;
        assertThatThrownBy(this::sweep).hasMessageContaining("may have accepted");
        assertThatThrownBy(this::sweep).hasMessageContaining("squeue failed");

        controllerIsDown = false;
        assertThat(sweep().missing()).isEmpty();
        assertThat(submissions).hasSize(1);
    }

    @Test
    void theReasonForWaitingIsShownOnce() {
        Reply pending = new Reply(0, "71_[0-3]|PENDING|DependencyNeverSatisfied\n", "");
        statuses.addAll(List.of(pending, pending));
        sweep();
        assertThat(news)
                .filteredOn(line -> line.contains("DependencyNeverSatisfied"))
                .hasSize(1);
    }

    @Test
    void theTargetClustersLimitCounts() {
        sweep("-Mnear,small");
        assertThat(submissions.getFirst()).contains("--array=0-1");
    }

    @Test
    void aLimitOnJobsSuggestsFewerTasks() {
        assertThatThrownBy(() -> sweep("--qos=few")).hasMessageContainingAll("QOSMaxSubmit", "4 tasks", "--tasks");
    }

    private SavedSweep sweep(String... options) {
        SlurmSweep.Request request = new SlurmSweep.Request(List.of("nudge"), List.of(options), 100);
        return new SlurmSweep(this::answer, request, (_, _) -> {}, news::add).run(experiment, out);
    }

    private Reply answer(List<String> command) throws IOException {
        return switch (command.getFirst()) {
            case "scontrol" -> new Reply(0, command.contains("--clusters=small") ? "MaxArraySize = 2\n" : config, "");
            case "sbatch" -> sbatch(command);
            default -> command.contains("--format=%F|%o") ? listJobs() : squeue();
        };
    }

    private Reply sbatch(List<String> command) throws IOException {
        if (command.contains("--partition=none")) {
            return new Reply(1, "", "sbatch: error: invalid partition specified: none\n");
        }
        if (command.contains("--qos=few")) {
            return new Reply(1, "", "sbatch: error: QOSMaxSubmitJobPerUserLimit\n");
        }
        submissions.add(command);
        Pattern.compile("share='(.*)'")
                .matcher(Files.readString(Path.of(command.getLast())))
                .results()
                .forEach(share ->
                        queued.add(Share.parse(share.group(1), experiment.plan().grid())));
        return acceptance;
    }

    private Reply listJobs() {
        if (controllerIsDown) {
            return new Reply(1, "", "slurm_load_jobs error: Unable to contact slurm controller\n");
        }
        String ours = queued.isEmpty() ? "" : "71|" + submissions.getLast().getLast() + "\n";
        return new Reply(0, "ARRAY_JOB_ID|COMMAND\n70|/elsewhere/slurm/1/job.sh\n" + ours, "");
    }

    private Reply squeue() {
        if (!statuses.isEmpty()) {
            return statuses.remove();
        }
        if (!mishaps.isEmpty()) {
            mishaps.remove().run();
            return new Reply(1, "", "slurm_load_jobs error: Socket timed out on send/recv operation\n");
        }
        if (queued.isEmpty()) {
            return new Reply(1, "", "slurm_load_jobs error: Invalid job id specified\n");
        }
        queued.forEach(share -> LocalSweep.onAllCores()
                .contribute(experiment, out, share.runsOf(experiment.plan().grid()), share.name()));
        queued.clear();
        return new Reply(0, "CLUSTER: far\n71_3|RUNNING|None\n", "");
    }

    private static Experiment experiment(String content) {
        return new Experiment(
                "queue", new SingleServer(), Settings.DEFAULTS, GRID, List.of(new Fingerprint("model.yaml", content)));
    }
}
