package dev.nudge.run;

import dev.nudge.ModelException;
import dev.nudge.SimulationException;
import dev.nudge.blueprint.Blueprint;
import dev.nudge.blueprint.GroupSpec;
import dev.nudge.platform.Carrier;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What outlives a phase: each PE's random state and counts, the workers' ledgers, and whether the run was stopped. */
public final class Run {
    static final int RANDOM = 0;
    static final int SENDS = 1;
    static final int DELIVERIES = 2;
    private static final int STRIDE = 3;

    /** Every access reads the array's length, so no PE's words may share its cache line. */
    private static final int PADDING = 16;

    /** {@link #STRIDE} words per PE, each touched only by the worker that has the PE. */
    final long[] state;

    /** The PEs seen near the limit of zero-delay hops. */
    final Set<Integer> spinning = new ConcurrentSkipListSet<>();

    private final Blueprint blueprint;
    private final Settings settings;
    private final long until;
    private final List<Ledger> ledgers = new ArrayList<>();
    private final Set<Carrier> carriers = ConcurrentHashMap.newKeySet();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private volatile Runnable onStop = () -> {};
    private volatile Supplier<Progress> progress;

    public Run(Blueprint blueprint, Settings settings) {
        this.blueprint = blueprint;
        this.settings = settings;
        long end = blueprint.endTime(settings.until());
        this.until = end;
        this.progress = () -> new Progress(0, end, 0);
        this.state = new long[offsetOf(blueprint.roster().size())];
        for (GroupSpec group : blueprint.roster().groups()) {
            long named = Hashing.of(settings.seed(), group.name());
            for (int index = 0; index < group.size(); index++) {
                state[offsetOf(group.first() + index) + RANDOM] = Hashing.mix(named + Hashing.mix(index));
            }
        }
    }

    static int offsetOf(int pe) {
        return PADDING + pe * STRIDE;
    }

    public Blueprint blueprint() {
        return blueprint;
    }

    public Settings settings() {
        return settings;
    }

    public long until() {
        return until;
    }

    public long deliveriesTo(int pe) {
        return state[offsetOf(pe) + DELIVERIES];
    }

    /**
     * Reads a PE's state and returns a word of it. A loop of these has many cache misses under way at once, where the
     * events that need the state would have them one at a time.
     */
    public long touch(int pe) {
        return state[offsetOf(pe)] ^ state[offsetOf(pe) + STRIDE - 1];
    }

    /** The deliveries to all PEs so far, to be read while no worker runs. */
    public long deliveries() {
        long sum = 0;
        for (int at = offsetOf(0) + DELIVERIES; at < state.length; at += STRIDE) {
            sum += state[at];
        }
        return sum;
    }

    /** The ledger that a worker writes. */
    public synchronized Ledger ledger(int worker) {
        while (ledgers.size() <= worker) {
            ledgers.add(new Ledger(blueprint.metrics().size()));
        }
        return ledgers.get(worker);
    }

    /** All the ledgers, to be read while no worker runs. */
    public synchronized List<Ledger> ledgers() {
        return List.copyOf(ledgers);
    }

    /** The latest time that any settled PE has reached. */
    public long endTime() {
        return ledgers().stream().mapToLong(Ledger::endTime).max().orElse(0);
    }

    /** Whether anything was due at or after the end time. */
    public boolean cutShort() {
        return ledgers().stream().anyMatch(Ledger::cutShort);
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

    /** Interrupts model code that sleeps or waits outside the simulation, and so holds up a stopped run. */
    public void interruptModelCode() {
        carriers.forEach(Carrier::interrupt);
    }

    /** Stops the run. The first cause stands. It allocates nothing, since the cause may be a lack of memory. */
    public void stop(Throwable cause) {
        failure.compareAndSet(null, cause);
        onStop.run();
    }

    /** Replaces the cause of a stop by a fuller account of it. */
    public void explain(Throwable account) {
        failure.set(account);
    }

    public boolean stopped() {
        return failure.get() != null;
    }

    public @Nullable Throwable failure() {
        return failure.get();
    }

    /** Sets how to wake the workers. They must look at {@link #stopped} after this and before they first sleep. */
    public void onStop(Runnable wakeAll) {
        onStop = wakeAll;
    }

    public Progress progress() {
        return progress.get();
    }

    public void reportProgressWith(Supplier<Progress> source) {
        progress = source;
    }

    /** Stops the run because a PE's code threw. */
    public void fail(int pe, long time, Throwable thrown) {
        if (thrown instanceof OutOfMemoryError) {
            stop(thrown);
            return;
        }
        String name = blueprint.roster().nameOf(pe);
        boolean explainsItself = thrown instanceof SimulationException
                || thrown instanceof IllegalArgumentException
                || thrown instanceof IllegalStateException;
        String cause = explainsItself && thrown.getMessage() != null ? thrown.getMessage() : thrown.toString();
        String where = SourceLine.in(thrown.getStackTrace());
        stop(new ModelException(name + " failed at time " + time + ": " + cause + where, name, time, thrown));
    }
}
