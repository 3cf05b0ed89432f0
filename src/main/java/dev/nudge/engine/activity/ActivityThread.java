package dev.nudge.engine.activity;

import dev.nudge.engine.platform.Coroutine;
import org.jspecify.annotations.Nullable;

/** A virtual thread that runs one activity after another. */
final class ActivityThread implements Runnable {
    final Coroutine coroutine;

    /** Whether it is the thread of a process, which ends only with the phase. */
    final boolean ofProcess;

    /** Null while it is idle. */
    @Nullable
    Task task;

    /** Its place in the list of its PE's threads. */
    int position;

    int unwindings;

    private final ActivityThreads threads;

    ActivityThread(ActivityThreads threads, Thread.UncaughtExceptionHandler uncaught) {
        this.threads = threads;
        this.coroutine = Coroutine.of(this, uncaught);
        this.ofProcess = false;
    }

    ActivityThread(ActivityThreads threads, Coroutine process) {
        this.threads = threads;
        this.coroutine = process;
        this.ofProcess = true;
    }

    @Override
    public void run() {
        threads.work(this);
    }
}
