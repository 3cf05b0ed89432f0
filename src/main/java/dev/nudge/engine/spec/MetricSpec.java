package dev.nudge.engine.spec;

import dev.nudge.InputException;
import dev.nudge.Metric;

/** A declared metric. */
public final class MetricSpec implements Metric {
    /** The {@link #digestId} of a metric that stays out of the digest. */
    public static final int NOT_IN_DIGEST = -1;

    private final ModelSpec modelSpec;
    private final int id;
    private final String name;
    private final Kind kind;
    private final int digits;
    private long start;
    private long period;
    private boolean ticks;
    private int digestId;
    private boolean keepsChanges;

    MetricSpec(ModelSpec modelSpec, int id, String name, Kind kind, int digits) {
        this.modelSpec = modelSpec;
        this.id = id;
        this.name = name;
        this.kind = kind;
        this.digits = digits;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Kind kind() {
        return kind;
    }

    @Override
    public Metric startingAt(long time) {
        modelSpec.requireUnstarted("the start of metric \"" + name + "\"");
        if (time < 0) {
            throw new InputException("metric \"" + name + "\" cannot start at the negative time " + time);
        }
        start = time;
        return this;
    }

    @Override
    public Metric inTicks() {
        ticks = true;
        return this;
    }

    @Override
    public Metric sampledEvery(long period) {
        modelSpec.requireUnstarted("the period of metric \"" + name + "\"");
        if (period < 1) {
            throw new InputException("the period of metric \"" + name + "\" must be at least 1 tick, but is " + period);
        }
        this.period = period;
        return this;
    }

    @Override
    public Metric outsideDigest() {
        modelSpec.requireUnstarted("that metric \"" + name + "\" is outside the digest");
        digestId = NOT_IN_DIGEST;
        return this;
    }

    /** For a level that seldom changes: keeps each change, if the model may say that its work ended before some of them. */
    public void keepChanges() {
        keepsChanges = true;
    }

    public boolean keepsChanges() {
        return keepsChanges && modelSpec.namesEndOfWork();
    }

    /** Its place among the metrics that are in the digest, or {@link #NOT_IN_DIGEST}. */
    public int digestId() {
        return digestId;
    }

    /** Takes the next place in the digest, unless it stays out. Returns the place for the metric after it. */
    int numberInDigest(int next) {
        if (digestId == NOT_IN_DIGEST) {
            return next;
        }
        digestId = next;
        return next + 1;
    }

    /** The period that was asked for, or 0 if the metric is not sampled. */
    public long period() {
        return period;
    }

    public ModelSpec modelSpec() {
        return modelSpec;
    }

    public int id() {
        return id;
    }

    public int digits() {
        return digits;
    }

    public long start() {
        return start;
    }

    public boolean countsTicks() {
        return ticks;
    }
}
