package dev.nudge.engine.run.failure;

import dev.nudge.ModelException;
import dev.nudge.engine.platform.LockOwners;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Watches for model code that waits outside the simulation. Its worker waits with it, so a wait for
 * another process or activity may never end. The thread that started the run calls this now and then.
 *
 * <ul>
 *   <li>A wait for a lock stops the run, once its owner is seen to be suspended in the simulation.
 *   <li>Where no owner can be seen, as for a read lock, it does so after a longer time.
 *   <li>Any other wait may be for the outside world, and so is only logged.
 * </ul>
 */
public final class StallWatch {
    private static final Duration FIRST_LOOK = Duration.ofSeconds(1);
    private static final Duration LONG_WAIT = Duration.ofSeconds(8);

    private static final String ADVICE = " Hold no lock across a hold, a read or any other wait. A PE's activities run"
            + " one at a time and need none, and a Resource makes them take turns";

    /** One thread's wait. It is the same wait for as long as the thread is seen at the same place. */
    private static final class Stall {
        final StackTraceElement[] stack;
        final @Nullable Object blocker;
        final long time;
        final long began = System.nanoTime();

        /** The wait at which it is next looked into. That is costly, so it doubles each time. */
        Duration nextLook = FIRST_LOOK;

        boolean logged;

        Stall(Thread thread, long time) {
            this.stack = thread.getStackTrace();
            this.blocker = LockSupport.getBlocker(thread);
            this.time = time;
        }

        boolean continues(Stall earlier) {
            return time == earlier.time && blocker == earlier.blocker && Arrays.equals(stack, earlier.stack);
        }
    }

    private final StopSignal stopSignal;
    private final LongSupplier time;
    private final Map<Thread, Stall> stalls = new HashMap<>();

    /** {@code time} gives the simulated time that the run has reached. */
    public StallWatch(StopSignal stopSignal, LongSupplier time) {
        this.stopSignal = stopSignal;
        this.time = time;
    }

    public void poll() {
        List<Thread> waiting =
                stopSignal.busyThreads().stream().filter(StallWatch::waits).toList();
        stalls.keySet().retainAll(waiting);
        for (Thread thread : waiting) {
            Stall stall = stalls.merge(
                    thread, new Stall(thread, time.getAsLong()), (known, now) -> now.continues(known) ? known : now);
            Duration waited = Duration.ofNanos(System.nanoTime() - stall.began);
            if (waited.compareTo(stall.nextLook) >= 0 && SourceLine.isModelCode(stall.stack)) {
                stall.nextLook = stall.nextLook.multipliedBy(2);
                examine(thread, stall, waited.compareTo(LONG_WAIT) >= 0);
            }
        }
    }

    private static boolean waits(Thread thread) {
        return switch (thread.getState()) {
            case BLOCKED, WAITING -> true;
            // One that only sleeps waits for nothing.
            case TIMED_WAITING -> LockSupport.getBlocker(thread) != null;
            default -> false;
        };
    }

    private void examine(Thread thread, Stall stall, boolean isLong) {
        String line = SourceLine.in(stall.stack);
        if (LockOwners.awaitsLock(thread)) {
            Optional<StackTraceElement[]> owner = LockOwners.stackOfOwner(thread);
            if (owner.filter(LockOwners::isSuspended).isPresent()) {
                fail(stall, line + " that a process or an activity holds while it waits" + SourceLine.in(owner.get()));
            } else if (owner.isEmpty() && isLong) {
                fail(stall, line + " that has not been released in " + LONG_WAIT.toSeconds() + " s");
            }
        }
        if (isLong && !stall.logged && stopSignal.failure() == null) {
            stall.logged = true;
            System.getLogger("dev.nudge")
                    .log(
                            System.Logger.Level.WARNING,
                            "model code has waited outside the simulation for " + LONG_WAIT.toSeconds() + " s" + line
                                    + ", and its worker with it. If it waits for another process or activity, that one"
                                    + " may never run: use a Resource, a Store, a Signal or a message");
        }
    }

    private void fail(Stall stall, String lock) {
        IllegalStateException where = new IllegalStateException("it waits for a lock");
        where.setStackTrace(stall.stack);
        stopSignal.stop(
                new ModelException("model code waits for a lock" + lock + "." + ADVICE, null, stall.time, where));
    }
}
