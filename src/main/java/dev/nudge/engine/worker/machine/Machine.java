package dev.nudge.engine.worker.machine;

import dev.nudge.engine.exchange.shared.Memory;
import dev.nudge.engine.tuner.Epoch;
import java.util.function.IntConsumer;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * What workers run on. The product has one implementation, {@link HostMachine}, so the JIT compiler inlines these calls. The
 * benchmarks have a simulated one, with any number of cores.
 */
public interface Machine extends AutoCloseable {
    /** How many workers can run at once. */
    int cores();

    /** Runs a job on each of some workers, and waits for all. A job that throws stops the run. */
    void run(int workers, IntConsumer job);

    /** Notes that the workers will carry processes. */
    void expectProcesses();

    /** Runs an epoch for about so long, on some workers. {@code epoch} is given the length that it is to have. */
    Epoch runEpoch(int workers, long nanos, LongFunction<Epoch> epoch);

    /** Whether the JIT compiler was at work in the last epoch, which then says more about it than about the model. */
    boolean wasCompiling();

    /** The memory through which workers reach some that was allocated for them. */
    Memory share(Memory memory);

    long nanoTime();

    /** Notes that the calling worker has delivered some events, and how many it took from other workers before. */
    void worked(int events, long received);

    void spin();

    /** Lets other threads have the caller's core. */
    void yieldCore();

    /** Suspends the calling worker until it is unparked, or for at most some time: {@link Long#MAX_VALUE} for no limit. */
    void park(int worker, long nanos);

    void unpark(@Nullable Thread thread);

    @Override
    void close();
}
