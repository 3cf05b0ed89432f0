package dev.nudge.engine.run.settings;

import dev.nudge.InputException;
import dev.nudge.Protocol;
import dev.nudge.engine.spec.EndTime;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Everything about a run but the scenario. Immutable: a field is written only on a fresh copy. */
public final class Settings implements Cloneable {
    /** A number of workers or partitions that the engine chooses. */
    public static final int AUTO = 0;

    /** As many partitions as the model allows. */
    public static final int PER_PE = Integer.MAX_VALUE;

    public static final int MOST_WORKERS = 1024;
    public static final Settings DEFAULTS = new Settings();

    private Map<String, String> parameters = Map.of();
    private @Nullable EndTime until;
    private long seed = 1;
    private int workers = AUTO;
    private int partitions = AUTO;
    private int cores = AUTO;
    private Protocol protocol = Protocol.AUTO;
    private Protocol.Barrier barrier = Protocol.Barrier.TREE;
    private Protocol.Bounds bounds = Protocol.Bounds.GLOBAL;
    private boolean jumps = true;
    private Disturbance disturbance = Disturbance.NONE;
    private @Nullable Observer observer;
    private Consumer<Progress> progress = ignored -> {};

    private Settings() {}

    public Map<String, String> parameters() {
        return parameters;
    }

    public Settings withParameter(String name, String value) {
        Map<String, String> more = new LinkedHashMap<>(parameters);
        more.put(name, value);
        return with(copy -> copy.parameters = Collections.unmodifiableMap(more));
    }

    /** The end time, or null for the model's own. */
    public @Nullable EndTime until() {
        return until;
    }

    public Settings withUntil(EndTime until) {
        return with(copy -> copy.until = until);
    }

    public long seed() {
        return seed;
    }

    public Settings withSeed(long seed) {
        return with(copy -> copy.seed = seed);
    }

    public int workers() {
        return workers;
    }

    public Settings withWorkers(int workers) {
        if (workers < 1 || workers > MOST_WORKERS) {
            throw new InputException("workers must be from 1 to " + MOST_WORKERS + ", but is " + workers);
        }
        return with(copy -> copy.workers = workers);
    }

    public int partitions() {
        return partitions;
    }

    public Settings withPartitions(int partitions) {
        if (partitions < 1) {
            throw new InputException("partitions must be at least 1, but is " + partitions);
        }
        return with(copy -> copy.partitions = partitions);
    }

    /** The most workers that the engine may choose by itself, or {@link #AUTO} for one per usable core. */
    public int cores() {
        return cores;
    }

    public Settings withCores(int cores) {
        return with(copy -> copy.cores = cores);
    }

    public Protocol protocol() {
        return protocol;
    }

    public Settings withProtocol(Protocol protocol) {
        return with(copy -> copy.protocol = protocol);
    }

    public Protocol.Barrier barrier() {
        return barrier;
    }

    public Settings withBarrier(Protocol.Barrier barrier) {
        return with(copy -> copy.barrier = barrier);
    }

    public Protocol.Bounds bounds() {
        return bounds;
    }

    public Settings withBounds(Protocol.Bounds bounds) {
        return with(copy -> copy.bounds = bounds);
    }

    public boolean jumps() {
        return jumps;
    }

    public Settings withJumps(boolean jumps) {
        return with(copy -> copy.jumps = jumps);
    }

    public Disturbance disturbance() {
        return disturbance;
    }

    public Settings withDisturbance(Disturbance disturbance) {
        return with(copy -> copy.disturbance = disturbance);
    }

    public @Nullable Observer observer() {
        return observer;
    }

    public Settings withObserver(Observer observer) {
        return with(copy -> copy.observer = observer);
    }

    public Consumer<Progress> progress() {
        return progress;
    }

    public Settings withProgress(Consumer<Progress> progress) {
        return with(copy -> copy.progress = progress);
    }

    /** The same model, seed and end time, with every choice of the engine's left open. */
    public Settings withDefaultEngine() {
        return DEFAULTS.with(copy -> {
            copy.parameters = parameters;
            copy.until = until;
            copy.seed = seed;
        });
    }

    /** The same run, as fast as it goes while an {@link Observer} follows it one call at a time, causes first. */
    public Settings onOneThread() {
        return withDefaultEngine().withWorkers(1).withProgress(progress);
    }

    private Settings with(Consumer<Settings> change) {
        try {
            Settings copy = (Settings) clone();
            change.accept(copy);
            return copy;
        } catch (CloneNotSupportedException impossible) {
            throw new AssertionError(impossible);
        }
    }
}
