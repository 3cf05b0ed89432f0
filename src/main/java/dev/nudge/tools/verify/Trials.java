package dev.nudge.tools.verify;

import dev.nudge.Protocol;
import dev.nudge.engine.run.settings.Disturbance;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.text.Keywords;
import java.util.List;
import java.util.SplittableRandom;

/** The settings of each numbered trial. Eight in a row take in every protocol. */
public final class Trials {
    private static final List<Protocol> PROTOCOLS = List.of(
            Protocol.POKE,
            Protocol.WINDOW,
            Protocol.APPOINTMENT,
            Protocol.POKE_EAGER,
            Protocol.NULL_CANCEL,
            Protocol.QUANTUM,
            Protocol.NULL_MESSAGE,
            Protocol.DATA_DRIVEN);
    private static final int[] WORKERS = {1, 2, 2, 2, 3, 3, 4, 5, 8, 16};

    /** Beyond this, a partition to each PE makes a trial slow without making it stricter. */
    private static final int MOST_PARTITIONS = 256;

    private Trials() {}

    public static Settings settings(Settings base, long trial) {
        SplittableRandom random = new SplittableRandom(trial);
        int workers = random.nextInt(4) == 0 ? random.nextInt(1, 17) : WORKERS[random.nextInt(WORKERS.length)];
        Settings settings = base.withProtocol(PROTOCOLS.get(Math.floorMod(trial - 1, PROTOCOLS.size())))
                .withWorkers(workers)
                .withBarrier(oneOf(Protocol.Barrier.values(), random))
                .withBounds(oneOf(Protocol.Bounds.values(), random))
                .withDisturbance(new Disturbance(
                        trial,
                        1 << (random.nextBoolean() ? random.nextInt(3) : random.nextInt(13)),
                        0.01 * random.nextDouble(),
                        0.5 * random.nextDouble(),
                        random.nextInt(4) == 0 ? 0.05 : 0,
                        random.nextBoolean() ? 0.75 : 0));
        return switch (random.nextInt(3)) {
            case 0 -> settings.withPartitions(MOST_PARTITIONS);
            case 1 -> settings.withPartitions(random.nextInt(1, 3 * workers + 1));
            default -> settings;
        };
    }

    public static String describe(Settings settings) {
        return Keywords.of(settings.protocol()) + " on " + settings.workers()
                + (settings.workers() == 1 ? " worker, " : " workers, ")
                + (settings.partitions() == Settings.AUTO ? "auto" : "up to " + settings.partitions()) + " partitions, "
                + Keywords.of(settings.barrier()) + " barrier, rings of "
                + settings.disturbance().ringCapacity();
    }

    private static <T> T oneOf(T[] choices, SplittableRandom random) {
        return choices[random.nextInt(choices.length)];
    }
}
