package dev.nudge.engine.context;

import dev.nudge.engine.platform.Carrier;
import dev.nudge.engine.platform.Coroutine;
import dev.nudge.engine.run.failure.SourceLine;
import dev.nudge.engine.run.failure.Unwinding;
import dev.nudge.engine.spec.PeCode;
import org.jspecify.annotations.Nullable;

/** The life of a process's thread: how it starts, and how it is unwound when its phase is over. */
final class ProcessThread implements Runnable {
    private final BlockingContext context;
    private final PeCode.Blocking code;
    private boolean returned;
    private boolean unwinding;
    private int unwindings;

    /** A deadlock report that wants the line at which the process waits. */
    private @Nullable StringBuilder report;

    ProcessThread(BlockingContext context, PeCode.Blocking code) {
        this.context = context;
        this.code = code;
    }

    @Override
    public void run() {
        context.owner = Thread.currentThread().threadId();
        try {
            context.started();
            code.body().run(context);
            if (context.activities != null) {
                context.activities.agenda.threads.bodyReturned();
            } else if (context.active) {
                returned = true;
                context.finish();
            }
        } catch (Throwable thrown) {
            if (!unwinding) {
                context.fail(thrown);
            }
        } finally {
            unwinding = false;
            context.active = false;
            context.owner = PeContext.NOBODY;
        }
    }

    /** Whether, with nothing left to happen, it waits for what never came and may not. Activities answer for themselves. */
    boolean isStuck() {
        return context.active && !code.server() && context.activities == null;
    }

    /** Whether the body of a process with no activities has come to its own end. */
    boolean hasReturned() {
        return returned;
    }

    boolean isServer() {
        return code.server();
    }

    /** Ends the thread, and adds a line to a report on where the process was waiting. */
    void unwindInto(StringBuilder deadlock, Carrier carrier) {
        report = deadlock.append("\n  ")
                .append(context.peName())
                .append(" waits ")
                .append(context.wait.describe())
                .append(" since time ")
                .append(context.now);
        unwind(carrier);
    }

    /** Ends the thread, if there is one. */
    void unwind(Carrier carrier) {
        Coroutine coroutine = context.coroutine;
        if (context.activities != null) {
            context.activities.agenda.threads.unwind(carrier);
        } else if (coroutine != null && coroutine.isAlive()) {
            beginUnwinding();
            coroutine.resume(carrier);
        }
    }

    /** Takes the process's context away, so that every call that it is in, or makes, throws. */
    void beginUnwinding() {
        unwinding = true;
        context.active = false;
        context.owner = PeContext.NOBODY;
    }

    /** Throws if the caller is this thread and it is being unwound. */
    void continueUnwinding() {
        Coroutine coroutine = context.coroutine;
        if (!unwinding || coroutine == null || !coroutine.isCurrent()) {
            return;
        }
        if (report != null) {
            report.append(SourceLine.in(new Throwable().getStackTrace()));
            report = null;
        } else if (++unwindings > Unwinding.MOST_REPEATS) {
            var _ = coroutine.suspend();
        }
        throw Unwinding.INSTANCE;
    }
}
