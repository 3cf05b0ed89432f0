package dev.nudge.run;

import dev.nudge.blueprint.Blueprint;
import dev.nudge.blueprint.GroupSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Supplier;

/** What outlives a phase: each PE's random state and counts, the workers' ledgers, and the brake. */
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
    private final Brake brake;
    private volatile Supplier<Progress> progress;

    public Run(Blueprint blueprint, Settings settings) {
        this.blueprint = blueprint;
        this.settings = settings;
        this.brake = new Brake(blueprint.roster());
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

    public Brake brake() {
        return brake;
    }

    public boolean stopped() {
        return brake.failure() != null;
    }

    public Progress progress() {
        return progress.get();
    }

    public void reportProgressWith(Supplier<Progress> source) {
        progress = source;
    }
}
