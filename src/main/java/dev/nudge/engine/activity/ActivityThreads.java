package dev.nudge.engine.activity;

import dev.nudge.engine.platform.Carrier;
import dev.nudge.engine.platform.Coroutine;
import dev.nudge.engine.run.failure.PinnedException;
import dev.nudge.engine.run.failure.SourceLine;
import dev.nudge.engine.run.failure.StopSignal;
import dev.nudge.engine.run.failure.Unwinding;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The threads of one PE's activities, of which at most one runs.
 *
 * <p>There is no scheduler's thread. A thread whose activity waits or finishes works through the agenda itself, until that
 * names the next activity to run. If that is its own, or a new one and it is free, it goes on with no context switch.
 * Otherwise it names a successor and suspends, and the carrier resumes the successor.
 */
public final class ActivityThreads {
    /** Starting a thread costs several switches, so this many are kept for later activities. */
    private static final int MOST_IDLE = 32;

    private final Agenda agenda;
    private final Host host;
    private final StopSignal stopSignal;
    private final List<ActivityThread> all = new ArrayList<>(0);
    private final List<ActivityThread> idle = new ArrayList<>(0);

    /** The activity whose own code is running. */
    private @Nullable Task running;

    /** The thread that runs, or last did. */
    private @Nullable ActivityThread mounted;

    /** Whether the agenda is being worked through by the thread of an activity that waits. */
    private boolean insideActivity;

    /** Stands for no activity: a thread that is given it only goes on with the agenda. Made when it is first needed. */
    private @Nullable Task relay;

    private @Nullable ActivityThread successor;
    private boolean ended;

    /** A deadlock report that wants the line at which the mounted thread waits. */
    private @Nullable StringBuilder report;

    ActivityThreads(Agenda agenda, StopSignal stopSignal) {
        this.agenda = agenda;
        this.host = agenda.host;
        this.stopSignal = stopSignal;
    }

    /** Makes the calling process's body an activity. */
    public void adopt(Coroutine process, boolean server) {
        ActivityThread thread = register(new ActivityThread(this, process));
        running = new Task(agenda, "main", 0, server, null);
        running.thread = thread;
        thread.task = running;
        mounted = thread;
    }

    /** Called by a process whose body has returned. Its thread then serves other activities, until it is unwound. */
    public void bodyReturned() {
        if (!ended) {
            ActivityThread thread = Objects.requireNonNull(mounted);
            finishAndFindWork(thread);
            work(thread);
        }
    }

    /** Called by a handler's carrier: runs all that is due. */
    public void runDue(Carrier carrier) {
        host.attach();
        successor = threadFor(nextTurn());
        resumeSuccessors(carrier);
    }

    /** Called by the carrier when a thread has suspended: passes on the turn for as long as the PE has any use for it. */
    public void resumeSuccessors(Carrier carrier) {
        for (ActivityThread next; (next = successor) != null; ) {
            successor = null;
            resume(next, carrier);
        }
    }

    /** Ends every thread. */
    public void unwind(Carrier carrier) {
        end();
        while (!all.isEmpty()) {
            unwind(all.removeLast(), carrier);
        }
        idle.clear();
    }

    /** Throws if the caller is a thread that is being unwound. */
    public void continueUnwinding() {
        ActivityThread thread = mounted;
        if (thread == null || !isUnwinding()) {
            return;
        }
        if (report != null) {
            report.append(SourceLine.in(new Throwable().getStackTrace()));
            report = null;
        } else if (++thread.unwindings > Unwinding.MOST_REPEATS) {
            var _ = thread.coroutine.suspend();
        }
        throw Unwinding.INSTANCE;
    }

    boolean hasEnded() {
        return ended;
    }

    boolean isUnwinding() {
        return ended && mounted != null && mounted.coroutine.isCurrent();
    }

    @Nullable
    Task running() {
        return running;
    }

    boolean isInsideActivity() {
        return insideActivity;
    }

    /** The agenda names this in place of an activity, to be worked through by a thread that has none. */
    Task relay() {
        if (relay == null) {
            relay = new Task(agenda, "relay", 0, true, null);
        }
        return relay;
    }

    /** Called by the running activity: returns when the agenda names it again. */
    void block(Task task) {
        running = null;
        insideActivity = true;
        Task next = nextTurn();
        insideActivity = false;
        if (next != task) {
            successor = threadFor(next);
            suspend(Objects.requireNonNull(task.thread));
        }
        running = task;
    }

    /** Runs activities on the calling thread until it is not wanted. */
    void work(ActivityThread thread) {
        host.attach();
        try {
            for (Task task; (task = thread.task) != null; ) {
                if (task == relay) {
                    task.thread = null;
                    findWork(thread);
                    continue;
                }
                running = task;
                task.takeBody().run(host.context());
                if (ended) {
                    return;
                }
                finishAndFindWork(thread);
            }
        } catch (Throwable thrown) {
            fail(thrown);
        }
    }

    /** The activities that wait and may not, in the order of spawning. */
    List<Task> stuck() {
        return started()
                .filter(task -> !task.server)
                .sorted(Comparator.comparingLong(task -> task.number))
                .toList();
    }

    /** The activities that have started and not finished. */
    Stream<Task> started() {
        return all.stream().flatMap(thread -> Stream.ofNullable(thread.task));
    }

    /** Ends one activity's thread, and adds to a report the line at which it waited. */
    void unwindInto(StringBuilder deadlock, Task task, Carrier carrier) {
        end();
        report = deadlock;
        ActivityThread thread = Objects.requireNonNull(task.thread);
        unregister(thread);
        unwind(thread, carrier);
    }

    private void finishAndFindWork(ActivityThread thread) {
        Objects.requireNonNull(thread.task).finish();
        findWork(thread);
    }

    /** Leaves the thread with its next activity, or with none if it is to end. */
    private void findWork(ActivityThread thread) {
        thread.task = null;
        running = null;
        Task next = nextTurn();
        if (next != null && next.thread == null) {
            next.thread = thread;
            thread.task = next;
            return;
        }
        successor = threadFor(next);
        if (idle.size() < MOST_IDLE || thread.ofProcess) {
            idle.add(thread);
            suspend(thread);
        } else {
            unregister(thread);
        }
    }

    /** A failure among the agenda's items is not that of the activity whose thread this is, which must not catch it. */
    private @Nullable Task nextTurn() {
        try {
            return agenda.nextTurn();
        } catch (Unwinding unwinding) {
            throw unwinding;
        } catch (Throwable thrown) {
            fail(thrown);
            return null;
        }
    }

    private @Nullable ActivityThread threadFor(@Nullable Task task) {
        if (task == null) {
            return null;
        }
        ActivityThread thread = task.thread;
        if (thread == null) {
            thread = idle.isEmpty() ? register(new ActivityThread(this, stopSignal.uncaught)) : idle.removeLast();
            thread.task = task;
            task.thread = thread;
        }
        return thread;
    }

    private void suspend(ActivityThread thread) {
        if (!thread.coroutine.suspend()) {
            IllegalStateException pinned = new PinnedException();
            successor = null;
            stopSignal.fail(host.id(), thread.task, host.clock(), pinned);
            throw pinned;
        }
        if (ended) {
            continueUnwinding();
        }
        host.attach();
    }

    private void resume(ActivityThread thread, Carrier carrier) {
        mounted = thread;
        host.resuming(thread.coroutine);
        thread.coroutine.resume(carrier);
    }

    private void unwind(ActivityThread thread, Carrier carrier) {
        if (thread.coroutine.isAlive()) {
            resume(thread, carrier);
        }
    }

    private void end() {
        ended = true;
        running = null;
        host.detach();
    }

    private void fail(Throwable thrown) {
        if (!ended) {
            stopSignal.fail(host.id(), running, host.clock(), thrown);
        }
    }

    private ActivityThread register(ActivityThread thread) {
        thread.position = all.size();
        all.add(thread);
        return thread;
    }

    private void unregister(ActivityThread thread) {
        ActivityThread moved = all.removeLast();
        if (moved != thread) {
            moved.position = thread.position;
            all.set(thread.position, moved);
        }
    }
}
