package dev.nudge.engine.context;

import dev.nudge.ProcessContext;
import dev.nudge.engine.platform.Carrier;
import dev.nudge.engine.platform.Coroutine;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.failure.SourceLine;
import dev.nudge.engine.run.metrics.WorkerTotals;
import dev.nudge.engine.spec.PeCode;
import dev.nudge.engine.spec.Wiring;
import org.jspecify.annotations.Nullable;

/** The thread of a process: how it starts, takes turns with its carrier, and is ended when its phase is over. */
public abstract class ProcessThread extends PeContext {
    /** How often a process may catch its unwinding and carry on before its thread is abandoned. */
    private static final int MOST_UNWINDINGS = 100;

    private enum Life {
        ACTIVE,
        UNWINDING,
        ENDED
    }

    private final PeCode.Blocking code;
    private @Nullable Coroutine coroutine;
    private Life life = Life.ACTIVE;
    private int unwindings;
    private @Nullable StringBuilder whereabouts;

    ProcessThread(Run run, Wiring wiring, PeCode.Blocking code, WorkerTotals totals) {
        super(run, wiring, code.group(), totals);
        this.code = code;
    }

    /** What the body is given to call. */
    abstract ProcessContext context();

    /** What the process waits for, as in {@code on link "orders"}. */
    abstract String awaited();

    /** Follows the last thing that the process does in this phase. */
    protected void finished() {}

    /** Runs the process on the calling thread until it suspends or ends. */
    public final void resume(Carrier carrier) {
        if (coroutine == null) {
            coroutine = Coroutine.of(this::live, run.stopSignal().uncaught);
        }
        coroutine.resume(carrier);
        store(state, self);
    }

    /** Whether the process can still do anything in this phase. */
    public final boolean isActive() {
        return life == Life.ACTIVE;
    }

    /** Gives the worker back until the executor resumes this process. */
    protected final void suspend() {
        if (coroutine == null || !coroutine.suspend()) {
            IllegalStateException pinned = new IllegalStateException("it blocked inside a class initialiser or under a"
                    + " native frame, where a virtual thread cannot let go of its carrier; move the call out of there");
            run.stopSignal().fail(self, now, pinned);
            throw pinned;
        }
        checkOwner();
    }

    /** A process is unwound by taking its context away: every call that it is in, or makes, then throws. */
    @Override
    final void refuseCaller() {
        if (life != Life.UNWINDING || coroutine == null || !coroutine.isCurrent()) {
            super.refuseCaller();
        } else if (whereabouts != null) {
            whereabouts.append(SourceLine.in(new Throwable().getStackTrace()));
            whereabouts = null;
        } else if (++unwindings > MOST_UNWINDINGS) {
            var _ = coroutine.suspend();
        }
        throw Unwinding.INSTANCE;
    }

    /** Whether, with nothing left to happen, it waits for what never came and may not. */
    final boolean isStuck() {
        return isActive() && !code.server();
    }

    /** Ends the thread, and adds a line to a report on where the process was waiting. */
    final void unwindInto(StringBuilder report, Carrier carrier) {
        whereabouts = report.append("\n  ")
                .append(group.nameOf(self - group.first()))
                .append(" waits ")
                .append(awaited())
                .append(" since time ")
                .append(now);
        unwind(carrier);
    }

    /** Ends the thread, if it has one. */
    public final void unwind(Carrier carrier) {
        if (life != Life.ENDED && coroutine != null && coroutine.isAlive()) {
            life = Life.UNWINDING;
            owner = NOBODY;
            coroutine.resume(carrier);
        }
    }

    final void runOutOfTime(long time) {
        passEndTime(time);
        life = Life.UNWINDING;
        owner = NOBODY;
        yielded();
        finished();
        checkOwner();
    }

    final void yielded() {
        if (observer != null) {
            observer.yielded(self, now);
        }
    }

    private void live() {
        owner = Thread.currentThread().threadId();
        try {
            if (observer != null) {
                observer.started(self, now);
            }
            code.body().run(context());
            if (life == Life.ACTIVE) {
                life = Life.ENDED;
                yielded();
                finished();
            }
        } catch (Throwable thrown) {
            if (life != Life.UNWINDING) {
                run.stopSignal().fail(self, now, thrown);
            }
        } finally {
            life = Life.ENDED;
            owner = NOBODY;
        }
    }

    /** Carries a process out of its body when its phase is over. */
    private static final class Unwinding extends Error {
        private static final long serialVersionUID = 1;

        @SuppressWarnings("StaticAssignmentOfThrowable") // It has no stack trace, and a million may be thrown.
        static final Unwinding INSTANCE = new Unwinding();

        private Unwinding() {
            super("the phase is over; let this error end the process", null, false, false);
        }
    }
}
