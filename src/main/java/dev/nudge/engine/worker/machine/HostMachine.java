package dev.nudge.engine.worker.machine;

import dev.nudge.engine.exchange.shared.Memory;
import dev.nudge.engine.platform.CompilerActivity;
import dev.nudge.engine.platform.Cores;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.settings.Threshold;
import dev.nudge.engine.tuner.Epoch;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** The computer that the JVM is on. */
public final class HostMachine implements Machine {
    /** The longest epoch while the workers have yet to be placed. */
    private static final Threshold SHORT_EPOCH_NANOS = new Threshold("short epoch", 30_000_000, 200_000);

    private final WorkerPool pool;
    private final WorkerPlacement placement;
    private final CompilerActivity compiler = new CompilerActivity();
    private final long shortEpochNanos;
    private boolean compiling = true;

    public HostMachine(Run run) {
        this.pool = new WorkerPool(run);
        this.placement = new WorkerPlacement(run.settings(), pool);
        this.shortEpochNanos = SHORT_EPOCH_NANOS.in(run.settings());
    }

    @Override
    public int cores() {
        return Cores.usable();
    }

    @Override
    public void run(int workers, IntConsumer job) {
        pool.run(workers, job);
    }

    @Override
    public void expectProcesses() {
        pool.expectProcesses();
    }

    @Override
    public Epoch runEpoch(int workers, long nanos, LongFunction<Epoch> epoch) {
        return epoch.apply(placement.place(workers, compiling) ? nanos : Math.min(nanos, shortEpochNanos));
    }

    @Override
    public boolean wasCompiling() {
        compiling = compiler.wasBusy();
        return compiling;
    }

    @Override
    public Memory share(Memory memory) {
        return memory;
    }

    @Override
    public long nanoTime() {
        return System.nanoTime();
    }

    @Override
    public void worked(int events, long received) {}

    @Override
    public void spin() {
        Thread.onSpinWait();
    }

    @Override
    @SuppressWarnings("ThreadPriorityCheck") // Only a hint: progress rests on the doorbells.
    public void yieldCore() {
        Thread.yield();
    }

    @Override
    public void park(int worker, long nanos) {
        if (nanos == Long.MAX_VALUE) {
            LockSupport.park(this);
        } else {
            LockSupport.parkNanos(this, nanos);
        }
        // Model code may have left an interrupt behind, which would turn every park into a spin.
        Thread.interrupted();
        placement.returnToCpu(worker);
    }

    @Override
    public void unpark(@Nullable Thread thread) {
        LockSupport.unpark(thread);
    }

    @Override
    public void close() {
        pool.close();
        placement.close();
    }
}
