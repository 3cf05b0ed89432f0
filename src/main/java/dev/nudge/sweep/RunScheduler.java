package dev.nudge.sweep;

import dev.nudge.sweep.outcome.Outcome;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Shares the cores between runs and within them.
 *
 * <p>Runs side by side need no synchronisation at all, so while there are enough of them each gets one core. The last
 * ones, too few for all the threads, divide all the cores among themselves. Runs side by side also share the heap: those
 * that ran out of it are tried again on fewer threads, and a run is given up only when it has had the heap to itself.
 */
final class RunScheduler {
    private static final Duration POLL_INTERVAL = Duration.ofMillis(100);

    /** How long a sweep that is stopping waits for model code that ignores the interrupt. */
    private static final Duration STOP_TIMEOUT = Duration.ofMillis(800);

    private static final int RETRY_DIVISOR = 4;

    /**
     * A JVM's first run starts alone, to initialise the classes that all runs need. A class stays unusable
     * if another run fills the heap while it is initialised.
     */
    private static final CountDownLatch FIRST_RUN = new CountDownLatch(1);

    private static final Duration FIRST_RUN_TIMEOUT = Duration.ofMillis(400);

    private final Experiment experiment;
    private final List<RunKey> runs;
    private final int cores;
    private final int threadCount;
    private final Consumer<Outcome> sink;
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    /** Each element is written by one thread, and read after that thread has been joined. */
    private final boolean[] delivered;

    private RunScheduler(Experiment experiment, List<RunKey> runs, int cores, int threadCount, Consumer<Outcome> sink) {
        this.experiment = experiment;
        this.runs = runs;
        this.cores = cores;
        this.threadCount = Math.min(threadCount, runs.size());
        this.sink = sink;
        this.delivered = new boolean[runs.size()];
    }

    /**
     * Does the runs, until all are done, this thread is interrupted or a callback throws.
     *
     * @param sink takes each outcome, on any thread
     * @param poll is called on this thread several times a second
     */
    static void run(Experiment experiment, List<RunKey> runs, int cores, Consumer<Outcome> sink, Runnable poll) {
        int threadCount = Math.max(1, cores / experiment.coresPerRun());
        for (List<RunKey> left = runs; !left.isEmpty(); threadCount = Math.max(1, threadCount / RETRY_DIVISOR)) {
            left = new RunScheduler(experiment, left, cores, threadCount, sink).pass(poll);
        }
    }

    /** The cores for the run at an index: an equal share among the runs of its round. */
    static int share(int index, int runs, int threadCount, int cores) {
        int first = index - index % threadCount;
        int round = Math.min(threadCount, runs - first);
        return cores / round + (index - first < cores % round ? 1 : 0);
    }

    /** Returns the runs that need another pass. */
    private List<RunKey> pass(Runnable poll) {
        Thread.Builder builder = Thread.ofPlatform().daemon().name("nudge-sweep-", 0);
        List<Thread> threads = IntStream.range(0, threadCount)
                .mapToObj(thread -> builder.start(() -> work(thread)))
                .toList();
        try {
            for (Thread thread : threads) {
                await(thread, poll);
            }
        } catch (InterruptedException interrupt) {
            stop(threads);
            Thread.currentThread().interrupt();
            throw new CancellationException("the sweep was interrupted");
        } catch (RuntimeException | Error thrown) {
            stop(threads);
            throw thrown;
        }
        return IntStream.range(0, runs.size())
                .filter(index -> !delivered[index])
                .mapToObj(runs::get)
                .toList();
    }

    private void await(Thread thread, Runnable poll) throws InterruptedException {
        for (boolean ended = false; !ended; ) {
            try {
                ended = thread.join(POLL_INTERVAL);
                poll.run();
            } catch (OutOfMemoryError causedByARun) {
                // The run that filled the heap is about to fail, and will say so.
            }
            switch (failure.get()) {
                case null -> {}
                case RuntimeException thrown -> throw thrown;
                case Throwable thrown -> throw (Error) thrown;
            }
        }
    }

    private void work(int thread) {
        try {
            if (thread > 0) {
                var _ = FIRST_RUN.await(FIRST_RUN_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
            }
            for (int index = next.getAndIncrement(); index < runs.size(); index = next.getAndIncrement()) {
                delivered[index] = deliver(index);
                if (delivered[index]) {
                    FIRST_RUN.countDown();
                }
            }
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
        } catch (RuntimeException | Error thrown) {
            failure.compareAndSet(null, thrown);
        }
    }

    private boolean deliver(int index) {
        try {
            Outcome outcome = experiment.run(runs.get(index), share(index, runs.size(), threadCount, cores));
            if (outcome.settled() || threadCount == 1) {
                sink.accept(outcome);
                return true;
            }
        } catch (OutOfMemoryError full) {
            if (threadCount == 1) {
                throw full;
            }
        }
        return false;
    }

    private void stop(List<Thread> threads) {
        next.set(runs.size());
        threads.forEach(Thread::interrupt);
        long deadline = System.nanoTime() + STOP_TIMEOUT.toNanos();
        boolean interrupted = Thread.interrupted();
        try {
            for (Thread thread : threads) {
                thread.join(Duration.ofNanos(deadline - System.nanoTime()));
            }
        } catch (InterruptedException again) {
            interrupted = true;
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
