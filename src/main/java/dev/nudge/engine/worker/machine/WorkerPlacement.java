package dev.nudge.engine.worker.machine;

import dev.nudge.engine.platform.Affinity;
import dev.nudge.engine.platform.Cores;
import dev.nudge.engine.platform.CpuUsage;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.run.settings.Threshold;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gives each worker an idle CPU of its own, and gives the CPUs up when another program competes for them.
 *
 * <p>A worker is moved to its CPU, but is not confined there, since threads and programs that model code starts would
 * inherit a confinement for good. Linux may wake a parked worker on the CPU of the one that woke it, and leave the two
 * taking turns there. So a worker is moved back before each epoch, and after it has been parked.
 */
final class WorkerPlacement implements AutoCloseable {
    /** Linking a native call costs more than placement could save a shorter run. */
    private static final Threshold PLACE_AFTER = new Threshold("nanoseconds before placing workers", 20_000_000, 0);

    /** Linux counts a CPU's use in hundredths of a second. */
    private static final Threshold SAMPLE = new Threshold("nanoseconds of a CPU sample", 25_000_000, 0);

    private static final long FIRST_RETRY_NANOS = 250_000_000;
    private static final long LONGEST_RETRY_NANOS = 16_000_000_000L;

    /** A worker has competition if it waits for its CPU for more than one part in this many. */
    private static final int CONTENDED = 8;

    /** A move takes two system calls, so a worker that parks often is moved back only this often. */
    private static final long RETURN_NANOS = 2_000_000;

    private final WorkerPool pool;
    private final long placeAfterNanos;
    private final long sampleNanos;
    private final long created = System.nanoTime();
    private Affinity affinity = Affinity.NONE;
    private int placedFor = 1;
    private @Nullable CpuUsage sample;
    private long sampledAt;
    private long retryNanos = FIRST_RETRY_NANOS;
    private long checkedAt;
    private boolean suspended;

    /** Whether the compiler has run since the last check, so that competition for a CPU is put down to it. */
    private boolean disturbed;

    /** By worker: its total wait for a CPU at the last check. */
    private long[] waited = {};

    /** By worker, and written by it: when it was last moved back. */
    private long[] returnedAt = {};

    WorkerPlacement(Settings settings, WorkerPool pool) {
        this.placeAfterNanos = PLACE_AFTER.in(settings);
        this.sampleNanos = SAMPLE.in(settings);
        this.pool = pool;
    }

    /** Starts getting ready, if the run has lasted long enough, and returns whether workers could now be placed. */
    private boolean prepare() {
        if (System.nanoTime() - created <= placeAfterNanos) {
            return false;
        }
        if (sample == null) {
            takeSample();
        }
        return Affinity.prepare() && System.nanoTime() - sampledAt >= sampleNanos;
    }

    /**
     * Places some workers for an epoch, where that helps. Returns false if that has to wait, as it does while
     * the JIT compiler is at work with no CPU to spare: workers that share a CPU then leave it one, and it is done sooner.
     */
    boolean place(int workers, boolean compiling) {
        disturbed |= compiling;
        suspended = compiling && workers > 1 && workers == Cores.usable();
        if (suspended) {
            prepare();
            return false;
        }
        if (workers == 1 || workers > Cores.usable()) {
            release();
            placedFor = workers;
        } else if (workers != placedFor) {
            if (prepare()) {
                claim(workers);
            }
        } else if (!affinity.cpus().isEmpty()) {
            moveOrRelease();
        } else if (System.nanoTime() - sampledAt >= retryNanos) {
            retryNanos = Math.min(2 * retryNanos, LONGEST_RETRY_NANOS);
            claim(workers);
        }
        return workers == placedFor;
    }

    /** Called by a worker that has been parked. */
    void returnToCpu(int worker) {
        if (!suspended && worker < returnedAt.length && System.nanoTime() - returnedAt[worker] > RETURN_NANOS) {
            affinity.moveTo(worker);
            returnedAt[worker] = System.nanoTime();
        }
    }

    @Override
    public void close() {
        release();
    }

    private void claim(int workers) {
        release();
        placedFor = workers;
        int[] own = new int[workers];
        long[] waits = new long[workers];
        pool.run(workers, worker -> {
            own[worker] = CpuUsage.currentCpu();
            waits[worker] = CpuUsage.runQueueNanos();
        });
        Set<Integer> busy = takeSample();
        // The run's own load is no reason to avoid a CPU. If another program is there too, the next check shows it.
        Arrays.stream(own).forEach(busy::remove);
        affinity = Affinity.claim(workers, disturbed && workers == Cores.usable() ? Set.of() : busy);
        waited = waits;
        disturbed = false;
        checkedAt = System.nanoTime();
        returnedAt = new long[workers];
        Arrays.fill(returnedAt, checkedAt);
        pool.run(workers, affinity::moveTo);
    }

    private void moveOrRelease() {
        long elapsed = System.nanoTime() - checkedAt;
        if (elapsed < sampleNanos) {
            return;
        }
        long[] waits = new long[placedFor];
        pool.run(placedFor, worker -> {
            waits[worker] = CpuUsage.runQueueNanos();
            affinity.moveTo(worker);
        });
        for (int worker = 0; worker < placedFor; worker++) {
            if (!disturbed && waits[worker] - waited[worker] > elapsed / CONTENDED) {
                release();
                takeSample();
                return;
            }
        }
        waited = waits;
        disturbed = false;
        checkedAt += elapsed;
    }

    /** Returns the CPUs that have been busy since the sample before. */
    private Set<Integer> takeSample() {
        CpuUsage now = CpuUsage.now();
        Set<Integer> busy = new HashSet<>(sample == null ? Set.of() : now.busySince(sample));
        sample = now;
        sampledAt = System.nanoTime();
        return busy;
    }

    private void release() {
        Affinity old = affinity;
        affinity = Affinity.NONE;
        old.close();
    }
}
