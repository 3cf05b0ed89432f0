package dev.nudge.sweep;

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
 * ones, too few to fill the lanes, divide all the cores among themselves. Runs side by side also share the heap: those
 * that ran out of it are tried again in fewer lanes, and a run is given up only when it has had the heap to itself.
 */
final class Lanes {
    private static final Duration GLANCE = Duration.ofMillis(100);

    /** How long a sweep that is stopping waits for model code that takes no notice. */
    private static final Duration PATIENCE = Duration.ofMillis(800);

    private static final int NARROWING = 4;

    /**
     * A JVM's first run has a head start, in which to initialise the classes that all runs need. A class is lost to the JVM
     * if a neighbour fills the heap just then.
     */
    private static final CountDownLatch FIRST_RUN = new CountDownLatch(1);

    private static final Duration HEAD_START = Duration.ofMillis(400);

    private final Experiment experiment;
    private final List<RunKey> runs;
    private final int cores;
    private final int lanes;
    private final Consumer<Outcome> sink;
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    /** Each element is written by one lane, and read after that lane has been joined. */
    private final boolean[] delivered;

    private Lanes(Experiment experiment, List<RunKey> runs, int cores, int lanes, Consumer<Outcome> sink) {
        this.experiment = experiment;
        this.runs = runs;
        this.cores = cores;
        this.lanes = Math.min(lanes, runs.size());
        this.sink = sink;
        this.delivered = new boolean[runs.size()];
    }

    /**
     * Does the runs, until all are done, this thread is interrupted or a callback throws.
     *
     * @param sink takes each outcome, on any thread
     * @param glance is called on this thread several times a second
     */
    static void run(Experiment experiment, List<RunKey> runs, int cores, Consumer<Outcome> sink, Runnable glance) {
        int lanes = Math.max(1, cores / experiment.coresPerRun());
        for (List<RunKey> left = runs; !left.isEmpty(); lanes = Math.max(1, lanes / NARROWING)) {
            left = new Lanes(experiment, left, cores, lanes, sink).pass(glance);
        }
    }

    /** The cores for the run at an index: an equal share among the runs of its round. */
    static int share(int index, int runs, int lanes, int cores) {
        int first = index - index % lanes;
        int round = Math.min(lanes, runs - first);
        return cores / round + (index - first < cores % round ? 1 : 0);
    }

    /** Returns the runs that need another pass. */
    private List<RunKey> pass(Runnable glance) {
        Thread.Builder builder = Thread.ofPlatform().daemon().name("nudge-sweep-", 0);
        List<Thread> threads = IntStream.range(0, lanes)
                .mapToObj(lane -> builder.start(() -> work(lane)))
                .toList();
        try {
            for (Thread thread : threads) {
                oversee(thread, glance);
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

    private void oversee(Thread thread, Runnable glance) throws InterruptedException {
        for (boolean ended = false; !ended; ) {
            try {
                ended = thread.join(GLANCE);
                glance.run();
            } catch (OutOfMemoryError someRunsDoing) {
                // The run that filled the heap is about to fail, and will say so.
            }
            switch (failure.get()) {
                case null -> {}
                case RuntimeException thrown -> throw thrown;
                case Throwable thrown -> throw (Error) thrown;
            }
        }
    }

    private void work(int lane) {
        try {
            if (lane > 0) {
                var _ = FIRST_RUN.await(HEAD_START.toMillis(), TimeUnit.MILLISECONDS);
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
            Outcome outcome = experiment.run(runs.get(index), share(index, runs.size(), lanes, cores));
            if (outcome.settled() || lanes == 1) {
                sink.accept(outcome);
                return true;
            }
        } catch (OutOfMemoryError full) {
            if (lanes == 1) {
                throw full;
            }
        }
        return false;
    }

    private void stop(List<Thread> threads) {
        next.set(runs.size());
        threads.forEach(Thread::interrupt);
        long deadline = System.nanoTime() + PATIENCE.toNanos();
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
