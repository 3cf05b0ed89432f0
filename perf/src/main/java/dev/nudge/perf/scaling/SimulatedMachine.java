package dev.nudge.perf.scaling;

import dev.nudge.InputException;
import dev.nudge.engine.exchange.shared.Memory;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.tuner.Epoch;
import dev.nudge.engine.worker.machine.Machine;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A machine with any number of cores and a virtual clock. During an epoch, workers are charged measured costs. Between epochs,
 * planning and set-up are charged the processor time that they really take.
 *
 * <p>One thread does the work of all the cores, so only the start of a long epoch is run, and the rest is extrapolated.
 */
final class SimulatedMachine implements Machine {
    /** The time that is run of each epoch, summed over the workers. */
    private static final long SAMPLE_NANOS = 128_000_000;

    private static final long LONGEST_SAMPLE_NANOS = 30_000_000;

    /** A shorter epoch is mostly its start and its pause. */
    private static final long SHORTEST_READING_NANOS = 5_000_000;

    static final int FEWEST_EPOCHS = 3;

    /** An object payload is taken to cross in two lines: its own, and that of the reference to it. */
    private static final int LINES_PER_OBJECT = 2;

    /** @param end the virtual nanoseconds from the start of the run */
    record Reading(long end, int workers, double eventsPerSecond, double efficiency) {}

    /** Ends the run. */
    static final class TimeIsUp extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    final List<Reading> readings = new ArrayList<>();

    private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    private final Run run;
    private final int count;
    private final SimulatedCores cores;
    private final double eventNanos;
    private final double receiptNanos;
    private final long lastsNanos;
    private final long[] receivedBy;
    private double clock;
    private long processorNanos = threads.getCurrentThreadCpuTime();
    private boolean inEpoch;

    /** The steady part of the sample, which leaves out the workers' start and their pause; and the events in it. */
    private double steadyFrom;

    private double steadyTo;
    private double steadyEvents;

    /** A machine that stops the run at the first pause after some virtual time. */
    SimulatedMachine(Run run, int count, Map<Cost, Double> costs, double eventNanos, boolean objects, long lastsNanos) {
        this.run = run;
        this.count = count;
        this.cores = new SimulatedCores(costs);
        this.eventNanos = eventNanos;
        this.receiptNanos = objects ? LINES_PER_OBJECT * cores.nanos(Cost.OVERLAPPED_LOAD_MISS) : 0;
        this.lastsNanos = lastsNanos;
        this.receivedBy = new long[count];
    }

    @Override
    public int cores() {
        return count;
    }

    @Override
    public void run(int workers, IntConsumer job) {
        IntConsumer guarded = worker -> run.stopSignal().attempt(() -> job.accept(worker));
        clock += processorNanosUsed();
        if (inEpoch) {
            clock = cores.run(workers, clock, guarded);
            processorNanosUsed();
            return;
        }
        Arrays.fill(receivedBy, 0);
        double start = clock;
        double end = start;
        for (int worker = 0; worker < workers; worker++) {
            clock = start + worker * cores.nanos(Cost.UNPARK);
            guarded.accept(worker);
            end = Math.max(end, clock + processorNanosUsed());
        }
        clock = end;
    }

    @Override
    public void expectProcesses() {
        throw new InputException(
                "the simulated machine runs handlers only, since its workers are virtual threads themselves");
    }

    @Override
    public Epoch runEpoch(int workers, long nanos, LongFunction<Epoch> epoch) {
        long wanted = Math.min(nanos, Math.max(LONGEST_SAMPLE_NANOS, lastsNanos - nanoTime()));
        long sample = Math.min(wanted, Math.min(LONGEST_SAMPLE_NANOS, SAMPLE_NANOS / workers));
        steadyTo = (double) nanoTime() + sample;
        steadyFrom = steadyTo - 0.75 * sample;
        steadyEvents = 0;
        inEpoch = true;
        Epoch sampled = epoch.apply(sample);
        inEpoch = false;
        double eventsPerNano = steadyEvents / (steadyTo - steadyFrom);
        long rest = wanted - sample;
        Epoch whole = extend(sampled, rest, 1 + eventsPerNano * rest / Math.max(1, sampled.events()));
        clock += rest;
        if (wanted >= SHORTEST_READING_NANOS) {
            readings.add(new Reading(nanoTime(), workers, 1e9 * whole.eventsPerNano(), whole.efficiency()));
        }
        if (clock >= lastsNanos && readings.size() >= FEWEST_EPOCHS) {
            throw new TimeIsUp();
        }
        return whole;
    }

    @Override
    public boolean wasCompiling() {
        return false;
    }

    @Override
    public Memory share(Memory memory) {
        return bytes -> new CoherentBuffer(memory.allocate(bytes), cores);
    }

    @Override
    public long nanoTime() {
        SimulatedCores.Core core = cores.current();
        if (core == null) {
            clock += processorNanosUsed();
            return (long) clock;
        }
        core.storing = false;
        cores.charge(Cost.CLOCK);
        return (long) core.clock;
    }

    @Override
    public void worked(int events, long received) {
        SimulatedCores.Core core = Objects.requireNonNull(cores.current());
        double began = core.clock + (received - receivedBy[core.id]) * receiptNanos;
        receivedBy[core.id] = received;
        core.clock = began + events * eventNanos;
        steadyEvents += Math.max(0, Math.min(core.clock, steadyTo) - Math.max(began, steadyFrom)) / eventNanos;
    }

    @Override
    public void spin() {
        cores.charge(Cost.SPIN);
    }

    @Override
    public void yieldCore() {
        cores.charge(Cost.YIELD);
    }

    @Override
    public void park(int worker, long nanos) {
        cores.park(nanos);
    }

    @Override
    public void unpark(@Nullable Thread thread) {
        cores.unpark(thread);
    }

    @Override
    public void close() {}

    private long processorNanosUsed() {
        long before = processorNanos;
        processorNanos = threads.getCurrentThreadCpuTime();
        return inEpoch ? 0 : processorNanos - before;
    }

    private static Epoch extend(Epoch epoch, long nanos, double factor) {
        return new Epoch(
                epoch.nanos() + nanos,
                (long) (epoch.ticks() * factor),
                (long) (epoch.slices() * factor),
                Arrays.stream(epoch.busy()).map(busy -> (long) (busy * factor)).toArray(),
                Arrays.stream(epoch.delivered())
                        .map(events -> (long) (events * factor))
                        .toArray());
    }
}
