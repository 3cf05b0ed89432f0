package dev.nudge.tools.explore.node;

import dev.nudge.tools.explore.run.EventQueue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Delayed;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Runs tasks as a node's callbacks. It behaves as a {@link java.util.concurrent.ScheduledThreadPoolExecutor} of one thread
 * does: after a shutdown, delayed tasks still run and periodic ones do not.
 */
final class NodeExecutor extends AbstractExecutorService implements ScheduledExecutorService {
    private final RunningNode node;
    private final DriftingClock clock;
    private final Set<ScheduledTask<?>> pending = new LinkedHashSet<>();
    private final CompletableFuture<Boolean> terminated = new CompletableFuture<>();
    private boolean shutDown;

    /** Whether {@link #shutdownNow} was called, after which no task starts. */
    private boolean stopped;

    private int running;
    private long tasksMade;

    NodeExecutor(RunningNode node, DriftingClock clock) {
        this.node = node;
        this.clock = clock;
    }

    @Override
    public void execute(Runnable command) {
        ScheduledTask<?> task = new ScheduledTask<>(Executors.callable(command), 0, false);
        task.hasOwner = false;
        if (command instanceof ScheduledTask<?> submitted) {
            task.future = submitted;
        }
        var _ = start(task, 0);
    }

    @Override
    public ScheduledFuture<?> schedule(Runnable command, long delay, TimeUnit unit) {
        return schedule(Executors.callable(command), delay, unit);
    }

    @Override
    public <V> ScheduledFuture<V> schedule(Callable<V> callable, long delay, TimeUnit unit) {
        return start(new ScheduledTask<>(callable, 0, false), unit.toNanos(delay));
    }

    @Override
    public ScheduledFuture<?> scheduleAtFixedRate(Runnable command, long delay, long period, TimeUnit unit) {
        return start(new ScheduledTask<>(Executors.callable(command), period(period, unit), true), unit.toNanos(delay));
    }

    @Override
    public ScheduledFuture<?> scheduleWithFixedDelay(Runnable command, long delay, long period, TimeUnit unit) {
        return start(
                new ScheduledTask<>(Executors.callable(command), period(period, unit), false), unit.toNanos(delay));
    }

    @Override
    protected <T> RunnableScheduledFuture<T> newTaskFor(Callable<T> callable) {
        return new ScheduledTask<>(callable, 0, false);
    }

    @Override
    protected <T> RunnableScheduledFuture<T> newTaskFor(Runnable runnable, T value) {
        return newTaskFor(Executors.callable(runnable, value));
    }

    /** Tasks take no time, so the first to succeed is the first in order that does. */
    @Override
    public <T> T invokeAny(Collection<? extends Callable<T>> tasks) throws InterruptedException, ExecutionException {
        ExecutionException last = null;
        for (Callable<T> task : tasks) {
            try {
                return submit(task).get();
            } catch (ExecutionException failed) {
                last = failed;
            }
        }
        if (last == null) {
            throw new IllegalArgumentException("invokeAny needs a task");
        }
        throw last;
    }

    @Override
    public <T> T invokeAny(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
            throws InterruptedException, ExecutionException {
        return invokeAny(tasks);
    }

    /** The inherited method would read the real clock. */
    @Override
    public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
            throws InterruptedException {
        return invokeAll(tasks);
    }

    @Override
    public void shutdown() {
        shutDown = true;
        List.copyOf(pending).stream()
                .filter(task -> task.isPeriodic() || task.future.isCancelled())
                .forEach(task -> task.cancel(false));
        noteTermination();
    }

    @Override
    public List<Runnable> shutdownNow() {
        stopped = true;
        List<Runnable> unstarted =
                pending.stream().<Runnable>map(task -> task.future).toList();
        List.copyOf(pending).forEach(ScheduledTask::withdraw);
        shutdown();
        return new ArrayList<>(unstarted);
    }

    @Override
    public boolean isShutdown() {
        return shutDown;
    }

    @Override
    public boolean isTerminated() {
        return terminated.isDone();
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) {
        return node.await(terminated, Duration.ofNanos(unit.toNanos(timeout)));
    }

    private <V> ScheduledTask<V> start(ScheduledTask<V> task, long delay) {
        if (shutDown) {
            throw new RejectedExecutionException("the executor has been shut down");
        }
        task.runAt(clock.nanos() + Math.clamp(delay, 0, RunningNode.FOREVER));
        return task;
    }

    private void noteTermination() {
        if (shutDown && pending.isEmpty() && running == 0) {
            terminated.complete(true);
        }
    }

    private static long period(long period, TimeUnit unit) {
        if (period <= 0) {
            throw new IllegalArgumentException("a period must be above 0, but is " + period);
        }
        return Math.min(unit.toNanos(period), RunningNode.FOREVER);
    }

    private final class ScheduledTask<V> implements RunnableScheduledFuture<V> {
        private final Callable<V> callable;
        private final long period;
        private final boolean fixedRate;
        private final long number = tasksMade++;

        /** It fails only by being cancelled, since it would take some exceptions for that and unwrap others. */
        private final CompletableFuture<V> result = new CompletableFuture<>();

        private @Nullable Exception failure;

        /** What its caller holds: itself, or the task that {@code submit} made and that this one runs. */
        private ScheduledTask<?> future = this;

        /** Whether somebody holds this future, and so can learn of an exception. */
        private boolean hasOwner = true;

        private long due = clock.nanos();
        private EventQueue.@Nullable Event timer;

        ScheduledTask(Callable<V> callable, long period, boolean fixedRate) {
            this.callable = Objects.requireNonNull(callable);
            this.period = period;
            this.fixedRate = fixedRate;
        }

        void runAt(long time) {
            due = time;
            timer = node.schedule(due - clock.nanos(), _ -> run());
            pending.add(this);
        }

        void withdraw() {
            if (timer != null) {
                timer.cancel();
            }
            pending.remove(this);
            noteTermination();
        }

        @Override
        public void run() {
            if (stopped) {
                cancel(false);
            }
            if (result.isDone()) {
                return;
            }
            pending.remove(this);
            running++;
            try {
                V value = callable.call();
                if (!isPeriodic()) {
                    result.complete(value);
                } else if (shutDown) {
                    result.cancel(false);
                } else if (!result.isDone()) {
                    runAt((fixedRate ? due : clock.nanos()) + period);
                }
            } catch (Exception thrown) {
                failure = thrown;
                result.complete(null);
                if (!hasOwner) {
                    node.threw(thrown);
                }
            } finally {
                running--;
            }
            noteTermination();
        }

        @Override
        public boolean isPeriodic() {
            return period > 0;
        }

        @Override
        public boolean cancel(boolean interrupt) {
            boolean cancelled = !result.isDone() && result.cancel(false);
            withdraw();
            return cancelled;
        }

        @Override
        public boolean isCancelled() {
            return result.isCancelled();
        }

        @Override
        public boolean isDone() {
            return result.isDone();
        }

        @Override
        public V get() throws InterruptedException, ExecutionException {
            while (!result.isDone()) {
                node.await(result, Duration.ofNanos(RunningNode.FOREVER));
            }
            return outcome();
        }

        @Override
        public V get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
            if (!node.await(result, Duration.ofNanos(unit.toNanos(timeout)))) {
                throw new TimeoutException();
            }
            return outcome();
        }

        private V outcome() throws InterruptedException, ExecutionException {
            if (failure != null && !result.isCancelled()) {
                throw new ExecutionException(failure);
            }
            return result.get();
        }

        @Override
        public long getDelay(TimeUnit unit) {
            return unit.convert(due - clock.nanos(), TimeUnit.NANOSECONDS);
        }

        @Override
        public int compareTo(Delayed other) {
            int order = Long.compare(getDelay(TimeUnit.NANOSECONDS), other.getDelay(TimeUnit.NANOSECONDS));
            return order == 0 && other instanceof ScheduledTask<?> task ? Long.compare(number, task.number) : order;
        }
    }
}
