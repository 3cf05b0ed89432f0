package dev.nudge.engine.worker.machine;

import dev.nudge.engine.platform.Cores;
import dev.nudge.engine.platform.WorkerThreads;
import dev.nudge.engine.run.Run;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The threads of a run, of which the caller is worker 0. The semaphores order each job against the next. */
final class WorkerPool implements AutoCloseable {
    private record Member(Thread thread, Semaphore go) {}

    private final Run run;
    private final List<Member> members = new ArrayList<>();
    private final Semaphore done = new Semaphore(0);
    private boolean carriesProcesses;

    /** Null tells the threads to end. */
    private @Nullable IntConsumer job;

    WorkerPool(Run run) {
        this.run = run;
    }

    /** Notes that the workers will carry processes. */
    void expectProcesses() {
        carriesProcesses = true;
    }

    /** Runs a job on each of some workers, and waits for all. A job that throws stops the run. */
    void run(int size, IntConsumer task) {
        grow(size - 1);
        runOnEach(size, task);
    }

    @Override
    public void close() {
        job = null;
        members.forEach(member -> member.go().release());
        members.forEach(member -> WorkerThreads.join(member.thread()));
    }

    private void grow(int wanted) {
        while (members.size() < wanted) {
            int worker = members.size() + 1;
            Semaphore go = new Semaphore(0);
            Thread thread =
                    WorkerThreads.start(worker, carriesProcesses && wanted < Cores.usable(), () -> serve(worker, go));
            members.add(new Member(thread, go));
        }
    }

    private void runOnEach(int size, IntConsumer task) {
        job = task;
        for (int other = 0; other < size - 1; other++) {
            members.get(other).go().release();
        }
        perform(task, 0);
        // Giving up on an interrupt would free memory that the others still use.
        done.acquireUninterruptibly(size - 1);
        Thread.interrupted();
    }

    private void serve(int worker, Semaphore go) {
        for (go.acquireUninterruptibly(); job != null; go.acquireUninterruptibly()) {
            perform(job, worker);
            done.release();
        }
    }

    private void perform(IntConsumer task, int worker) {
        try {
            task.accept(worker);
        } catch (Throwable thrown) {
            run.stopSignal().stop(thrown);
        }
    }
}
