package dev.nudge.engine.worker;

import dev.nudge.engine.platform.Affinity;
import dev.nudge.engine.platform.CpuUsage;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.run.settings.Threshold;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Gives each worker an idle CPU of its own, and gives the CPUs up when another program competes for them.
 *
 * <p>A worker is moved to its CPU before each epoch, but is not confined there. Linux leaves a busy thread where it is
 * unless it has to share, and threads and programs that model code starts would inherit a confinement for good.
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

    /** Runs a task on each of the first so many workers, and waits. */
    private final ObjIntConsumer<IntConsumer> onWorkers;

    private final long placeAfterNanos;
    private final long sampleNanos;
    private final long created = System.nanoTime();
    private Affinity affinity = Affinity.NONE;
    private int placedFor = 1;
    private @Nullable CpuUsage sample;
    private long sampledAt;
    private long retryNanos = FIRST_RETRY_NANOS;
    private long checkedAt;

    /** By worker: its total wait for a CPU at the last check. */
    private long[] waited = {};

    WorkerPlacement(Settings settings, ObjIntConsumer<IntConsumer> onWorkers) {
        this.placeAfterNanos = PLACE_AFTER.in(settings);
        this.sampleNanos = SAMPLE.in(settings);
        this.onWorkers = onWorkers;
    }

    /** Starts getting ready, if the run has lasted long enough, and returns whether workers could now be placed. */
    boolean prepare() {
        if (System.nanoTime() - created <= placeAfterNanos) {
            return false;
        }
        if (sample == null) {
            takeSample();
        }
        return Affinity.prepare() && System.nanoTime() - sampledAt >= sampleNanos;
    }

    /** Places some workers for an epoch, where that helps. Returns false if that has to wait. */
    boolean place(int workers) {
        if (workers == 1) {
            release();
            placedFor = 1;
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

    @Override
    public void close() {
        release();
    }

    private void claim(int workers) {
        release();
        placedFor = workers;
        int[] own = new int[workers];
        long[] waits = new long[workers];
        onWorkers.accept(
                worker -> {
                    own[worker] = CpuUsage.currentCpu();
                    waits[worker] = CpuUsage.runQueueNanos();
                },
                workers);
        Set<Integer> busy = takeSample();
        // The run's own load is no reason to avoid a CPU. If another program is there too, the next check shows it.
        Arrays.stream(own).forEach(busy::remove);
        affinity = Affinity.claim(workers, busy);
        waited = waits;
        checkedAt = System.nanoTime();
        onWorkers.accept(affinity::moveTo, workers);
    }

    private void moveOrRelease() {
        long elapsed = System.nanoTime() - checkedAt;
        if (elapsed < sampleNanos) {
            return;
        }
        long[] waits = new long[placedFor];
        onWorkers.accept(worker -> waits[worker] = CpuUsage.runQueueNanos(), placedFor);
        for (int worker = 0; worker < placedFor; worker++) {
            if (waits[worker] - waited[worker] > elapsed / CONTENDED) {
                release();
                takeSample();
                return;
            }
        }
        waited = waits;
        checkedAt += elapsed;
        onWorkers.accept(affinity::moveTo, placedFor);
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
