package dev.nudge.tools.explore.node;

import dev.nudge.explore.Role;
import dev.nudge.tools.explore.fault.Hash;
import dev.nudge.tools.explore.run.ClusterRun;
import dev.nudge.tools.explore.run.LogEntry;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** What outlasts a node's crashes: its address, its disk and its clock. It starts, pauses and stops the node. */
public final class Machine {
    /** Something for the node to do: handle a message or a timer, or go on after a wait. */
    @FunctionalInterface
    public interface Work {
        void doOn(RunningNode node) throws Exception;

        /** Whether it is no longer wanted. */
        default boolean isCancelled() {
            return false;
        }
    }

    private final ClusterRun run;
    private final int address;
    private final int index;
    private final Role.Program program;
    private final DriftingClock clock;
    private final SimulatedDisk disk = new SimulatedDisk();

    /** What fell due during a pause. */
    private final Queue<Work> backlog = new ArrayDeque<>();

    private @Nullable RunningNode node;

    /** A node that has crashed, and whose waiting code has yet to be unwound. */
    private @Nullable RunningNode crashed;

    private int starts;
    private long pausedUntil;

    /** {@code drift} is in parts per million. */
    public Machine(ClusterRun run, int address, int index, Role.Program program, long drift) {
        this.run = run;
        this.address = address;
        this.index = index;
        this.program = program;
        this.clock = new DriftingClock(run.queue(), drift);
    }

    public int address() {
        return address;
    }

    public boolean isUp() {
        return node != null;
    }

    public long pausedUntil() {
        return pausedUntil;
    }

    public SimulatedDisk disk() {
        return disk;
    }

    public void start() {
        unwindCrashed();
        if (starts > 0) {
            run.log().add(LogEntry.Kind.RECOVERY, address, "restarts");
        }
        node = new RunningNode(run, this, Hash.of(Hash.of(run.seed(), -5), address, starts++));
        execute(started -> started.activities().start(program));
    }

    /** Has the node do something: now, or when its pause is over. */
    public void perform(Work work) {
        if (run.queue().now() < pausedUntil || !backlog.isEmpty()) {
            backlog.add(work);
        } else {
            execute(work);
        }
    }

    public void pause(long until) {
        pausedUntil = until;
        run.queue().add(until, () -> {
            run.log().add(LogEntry.Kind.RECOVERY, address, "resumes");
            while (!backlog.isEmpty() && run.queue().now() >= pausedUntil && !run.isOver()) {
                execute(backlog.remove());
            }
        });
    }

    public void crash(long restart) {
        stop();
        run.queue().add(restart, this::start);
    }

    /** Ends the node with the run. */
    public void shutDown() {
        unwindCrashed();
        stop();
        unwindCrashed();
    }

    int index() {
        return index;
    }

    DriftingClock clock() {
        return clock;
    }

    private void stop() {
        crashed = node;
        node = null;
        backlog.clear();
        if (crashed != null) {
            crashed.stop();
        }
    }

    /** This is put off, because a crash may be decided inside an activity, which cannot resume another. */
    private void unwindCrashed() {
        if (crashed != null) {
            run.setRunning(crashed);
            crashed.activities().unwind();
            run.setRunning(null);
            crashed = null;
        }
    }

    private void execute(Work work) {
        RunningNode current = node;
        if (current == null || work.isCancelled()) {
            return;
        }
        run.setRunning(current);
        run.injector().beginEvent(address);
        try {
            work.doOn(current);
        } catch (Throwable thrown) {
            current.threw(thrown);
        }
        run.setRunning(null);
        run.afterEvent(address);
        if (isUp() && !run.isOver()) {
            run.injector().afterEvent(this);
        }
    }
}
