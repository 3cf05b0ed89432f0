package dev.nudge.tools.explore;

import dev.nudge.ModelException;
import dev.nudge.SimulationException;
import dev.nudge.engine.run.failure.SourceLine;
import dev.nudge.engine.spec.Arguments;
import dev.nudge.tools.explore.fault.RunPlan;
import dev.nudge.tools.explore.run.ClusterRun;
import dev.nudge.tools.explore.run.RunResult;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A thread that does runs one after another, while the thread that made it watches for model code that does not return.
 * Java cannot stop such code, so its thread is a daemon and is left behind.
 */
final class Runner {
    private static final Duration POLL_INTERVAL = Duration.ofMillis(100);

    private final Subject subject;
    private final Thread thread;

    private volatile AtomicLong progress = new AtomicLong();
    private volatile @Nullable ClusterRun current;
    private volatile @Nullable Throwable failure;
    private volatile boolean stopped;

    private @Nullable AtomicLong lastSeen;
    private long lastProgress;
    private int idlePolls;

    Runner(Subject subject, Consumer<Runner> job) {
        this.subject = subject;
        thread = Thread.ofPlatform().daemon().name("nudge-explore").unstarted(() -> {
            try {
                job.accept(this);
            } catch (RuntimeException | Error thrown) {
                failure = thrown;
            }
        });
    }

    /** Does a job on a runner of its own, and waits for it. If a run hangs, the answer comes from that run instead. */
    static <T> T alone(Subject subject, Function<Runner, T> job, Function<RunResult, T> ifHung) {
        AtomicReference<@Nullable T> answer = new AtomicReference<>();
        Runner runner = new Runner(subject, self -> answer.set(job.apply(self)));
        runner.start();
        try {
            while (!runner.awaitEnd()) {
                RunResult hung = runner.poll();
                if (hung != null) {
                    return ifHung.apply(hung);
                }
            }
            runner.rethrowFailure();
            return Objects.requireNonNull(answer.get());
        } finally {
            runner.stop();
        }
    }

    /** Does one run under watch. */
    static RunResult once(Subject subject, RunPlan plan, boolean logged) {
        return alone(subject, runner -> runner.build(plan, logged).run(), hung -> hung);
    }

    /** Called by the job. */
    RunResult run(RunPlan plan) {
        return build(plan, false).run();
    }

    ClusterRun build(RunPlan plan, boolean logged) {
        if (stopped) {
            throw new CancellationException("the search has ended");
        }
        current = null;
        progress = new AtomicLong();
        Arguments arguments = new Arguments(subject.parameters());
        try {
            ClusterRun run = new ClusterRun(subject.scenario(), arguments, plan, logged, progress);
            arguments.requireAllRead();
            current = run;
            return run;
        } catch (SimulationException explained) {
            throw explained;
        } catch (RuntimeException | AssertionError | LinkageError thrown) {
            throw new ModelException(
                    "building the model failed: " + thrown + SourceLine.in(thrown.getStackTrace()), null, 0, thrown);
        }
    }

    void start() {
        thread.start();
    }

    /** Has the job end when it next starts a run. */
    void stop() {
        stopped = true;
    }

    /** Waits for one interval at most, and returns whether the job has ended. */
    boolean awaitEnd() {
        try {
            return thread.join(POLL_INTERVAL);
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the search was interrupted");
        }
    }

    boolean hasEnded() {
        return !thread.isAlive();
    }

    void rethrowFailure() {
        switch (failure) {
            case null -> {}
            case RuntimeException thrown -> throw thrown;
            case Throwable thrown -> throw (Error) thrown;
        }
    }

    /**
     * Called once an interval. Gives up the current run, and returns it, if it has not moved for too long. Polls are counted,
     * and not seconds, so that a process that was suspended does not seem to have hung.
     */
    @SuppressWarnings("ReferenceEquality")
    @Nullable
    RunResult poll() {
        AtomicLong counter = progress;
        long count = counter.getAcquire();
        idlePolls = counter == lastSeen && count == lastProgress ? idlePolls + 1 : 0;
        lastSeen = counter;
        lastProgress = count;
        if (idlePolls < subject.patience().dividedBy(POLL_INTERVAL)) {
            return null;
        }
        stop();
        ClusterRun run = current;
        if (run == null) {
            throw new ModelException(
                    "building the model does not end" + SourceLine.in(thread.getStackTrace()), null, 0, null);
        }
        return run.abandon(thread);
    }
}
