package dev.nudge.tools.verify;

import dev.nudge.Protocol;
import dev.nudge.engine.platform.Cores;
import dev.nudge.engine.run.settings.Disturbance;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.text.Keywords;
import java.util.List;
import java.util.SplittableRandom;

/** The settings of each numbered trial. */
public final class Trials {
    private static final List<Protocol> PROTOCOLS = List.of(
            Protocol.POKE,
            Protocol.WINDOW,
            Protocol.APPOINTMENT,
            Protocol.POKE_EAGER,
            Protocol.NULL_CANCEL,
            Protocol.QUANTUM,
            Protocol.NULL_MESSAGE,
            Protocol.DATA_DRIVEN,
            Protocol.AUTO);

    /** This many trials in a row take in every protocol. */
    static final int CYCLE = PROTOCOLS.size();

    private static final int[] USUAL_WORKERS = {1, 1, 2, 2, 2, 2, 2, 2, 3, 3, 3, 4};
    private static final int MOST_WORKERS = 64;

    /** Beyond this, a partition to each PE makes a trial slow without making it stricter. */
    private static final int MOST_PARTITIONS = 256;

    private Trials() {}

    /** Settings that may make a run many times slower, for a short run. {@code base} leaves the engine's choices open. */
    public static Settings settings(Settings base, long trial) {
        SplittableRandom random = new SplittableRandom(trial);
        Protocol protocol = PROTOCOLS.get(Math.floorMod(trial - 1, CYCLE));
        int workers = workers(random);
        boolean autoWorkers = random.nextInt(protocol == Protocol.AUTO ? 2 : 6) == 0;
        Settings settings = (autoWorkers ? base.withCores(Math.max(2, workers)) : base.withWorkers(workers))
                .withProtocol(protocol)
                .withBarrier(oneOf(Protocol.Barrier.values(), random))
                .withBounds(oneOf(Protocol.Bounds.values(), random))
                .withDisturbance(disturbance(trial, random, autoWorkers));
        return switch (random.nextInt(autoWorkers ? 10 : 5)) {
            case 0 -> settings.withPartitions(MOST_PARTITIONS);
            case 1 -> settings.withPartitions(random.nextInt(1, 3 * workers + 1));
            default -> settings;
        };
    }

    /**
     * Settings that keep most of the engine's speed, for a long run. Trial 1 is a plain run on one worker, and trial 2 is
     * one on every core. Later ones vary the workers and the protocol, move PEs, and may draw thresholds small.
     */
    static Settings forWholeRun(Settings base, long trial) {
        int cores = Math.clamp(Cores.usable(), 2, MOST_WORKERS);
        if (trial == 1 || trial == 2) {
            return base.withWorkers(trial == 1 ? 1 : cores);
        }
        SplittableRandom random = new SplittableRandom(trial);
        return base.withWorkers(random.nextInt(2, cores + 2))
                .withProtocol(oneOf(new Protocol[] {Protocol.POKE, Protocol.WINDOW, Protocol.APPOINTMENT}, random))
                .withBarrier(oneOf(Protocol.Barrier.values(), random))
                .withDisturbance(new Disturbance(
                        trial, Disturbance.NONE.ringCapacity(), 0, 0, 0.002, random.nextBoolean() ? 0.25 : 0));
    }

    public static String describe(Settings settings) {
        String workers = settings.workers() == Settings.AUTO
                ? "auto workers"
                : settings.workers() + (settings.workers() == 1 ? " worker" : " workers");
        return Keywords.of(settings.protocol()) + " on " + workers + ", "
                + (settings.partitions() == Settings.AUTO ? "auto" : "up to " + settings.partitions()) + " partitions, "
                + Keywords.of(settings.barrier()) + " barrier, rings of "
                + settings.disturbance().ringCapacity();
    }

    /** Many workers are drawn seldom, since they take most of the time. */
    private static int workers(SplittableRandom random) {
        if (random.nextInt(400) == 0) {
            return random.nextInt(17, MOST_WORKERS + 1);
        }
        return random.nextInt(24) == 0 ? random.nextInt(5, 17) : USUAL_WORKERS[random.nextInt(USUAL_WORKERS.length)];
    }

    /** With its usual thresholds the tuner would keep a short run on one worker, so {@code tuned} runs draw them small. */
    private static Disturbance disturbance(long trial, SplittableRandom random, boolean tuned) {
        int ringCapacity = 1 << (random.nextInt(8) == 0 ? random.nextInt(2) : random.nextInt(13));
        double smallThresholds = tuned ? 0.9 : random.nextInt(8) == 0 ? 0 : random.nextInt(3) == 0 ? 0.5 : 0.9;
        if (random.nextInt(6) == 0) {
            // Workers at full speed, in slices of the engine's own choosing, meet in other ways than stalled ones.
            return new Disturbance(trial, ringCapacity, 0, 0, 0, smallThresholds);
        }
        return new Disturbance(
                trial,
                ringCapacity,
                0.01 * random.nextDouble(),
                0.5 * random.nextDouble(),
                random.nextInt(5) < 2 ? 0.3 * random.nextDouble() : 0,
                smallThresholds);
    }

    private static <T> T oneOf(T[] choices, SplittableRandom random) {
        return choices[random.nextInt(choices.length)];
    }
}
