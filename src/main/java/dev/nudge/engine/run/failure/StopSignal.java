package dev.nudge.engine.run.failure;

import dev.nudge.Activity;
import dev.nudge.Interrupt;
import dev.nudge.ModelException;
import dev.nudge.SimulationException;
import dev.nudge.engine.platform.Carrier;
import dev.nudge.engine.platform.HeapReserve;
import dev.nudge.engine.spec.PeDirectory;
import dev.nudge.engine.spec.Wiring;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Stops a run, from any thread, and keeps the first cause. That may be a full heap, so stopping never needs memory. */
public final class StopSignal {
    /** For the processes' threads. HotSpot skips a frame's catch clauses if it has no heap to deoptimise the frame in. */
    public final Thread.UncaughtExceptionHandler uncaught = (_, thrown) -> stop(thrown);

    private final PeDirectory directory;
    private final HeapExhaustion heapExhaustion = new HeapExhaustion();
    private final Set<Carrier> carriers = ConcurrentHashMap.newKeySet();
    private volatile Runnable onStop = () -> {};

    /** Set under the lock, since the first compare-and-set in a JVM allocates. */
    private volatile @Nullable Throwable failure;

    public StopSignal(PeDirectory directory) {
        this.directory = directory;
    }

    /** Does some of the run's work. Whatever that throws stops the run. */
    public void attempt(Runnable work) {
        try {
            work.run();
        } catch (Throwable thrown) {
            stop(thrown);
        }
    }

    /**
     * Runs a phase. If the run stops, wherever that was, {@code release} frees what the phase holds, and should need no
     * memory to. Before that, if memory ran out, {@code count} is asked for the undelivered messages.
     */
    public void attemptPhase(Wiring wiring, Runnable phase, Consumer<Backlog> count, Runnable release) {
        attempt(phase);
        if (failure == null) {
            return;
        }
        try {
            if (lacksMemory()) {
                heapExhaustion.countBacklog(wiring, count);
            }
        } finally {
            release.run();
        }
    }

    /** Stops the run because a PE's code threw. */
    public void fail(int pe, long time, Throwable thrown) {
        fail(pe, null, time, thrown);
    }

    /** As above, naming the activity that threw, if one did. */
    public void fail(int pe, @Nullable Activity activity, long time, Throwable thrown) {
        try {
            stop(pe, time, HeapExhaustion.behind(thrown) == null ? failureOf(pe, activity, time, thrown) : thrown);
        } catch (OutOfMemoryError noRoomToSayWhy) {
            stop(pe, time, noRoomToSayWhy);
        }
    }

    public void stop(Throwable cause) {
        stop(HeapExhaustion.NO_PE, 0, cause);
    }

    public @Nullable Throwable failure() {
        return failure;
    }

    /** Whether the run was stopped by a lack of memory. */
    public boolean lacksMemory() {
        return failure instanceof OutOfMemoryError;
    }

    public HeapExhaustion heapExhaustion() {
        return heapExhaustion;
    }

    /** Sets how to wake the workers. They must look at {@link #failure} after this and before they first sleep. */
    public void onStop(Runnable wakeAll) {
        // The first call links, which allocates.
        wakeAll.run();
        onStop = wakeAll;
    }

    /** Runs some work with the calling thread as a carrier that {@link #interruptModelCode} can reach. */
    public void carry(Carrier carrier, Runnable work) {
        carriers.add(carrier);
        try {
            work.run();
        } finally {
            carriers.remove(carrier);
        }
    }

    /** The threads on which the run's work is going on, or waiting. */
    public List<Thread> busyThreads() {
        return carriers.stream().map(Carrier::running).toList();
    }

    /** Interrupts model code that sleeps or waits outside the simulation, and so holds up a stopped run. */
    public void interruptModelCode() {
        carriers.forEach(Carrier::interrupt);
    }

    private void stop(int pe, long time, Throwable cause) {
        OutOfMemoryError full = HeapExhaustion.behind(cause);
        synchronized (this) {
            if (failure == null) {
                heapExhaustion.noteLocation(pe, time);
                failure = full == null ? cause : full;
            }
        }
        if (full != null) {
            HeapReserve.releaseHalf();
        }
        onStop.run();
    }

    private ModelException failureOf(int pe, @Nullable Activity activity, long time, Throwable thrown) {
        String name = directory.nameOf(pe);
        String where = SourceLine.in(thrown.getStackTrace());
        String who = activity == null ? name : name + ": " + activity;
        return new ModelException(
                who + " failed at time " + time + ": " + describe(thrown) + where, name, time, thrown);
    }

    private static String describe(Throwable thrown) {
        if (thrown instanceof Interrupt) {
            return "it did not catch the Interrupt when it was " + thrown.getMessage();
        }
        boolean explainsItself = thrown instanceof SimulationException
                || thrown instanceof IllegalArgumentException
                || thrown instanceof IllegalStateException;
        return explainsItself && thrown.getMessage() != null ? thrown.getMessage() : thrown.toString();
    }
}
