package dev.nudge.proof;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * What kind of {@link RandomModel} a seed gives. Each model uses a random subset of the features, heavily, since the engine
 * has paths that it takes only when a feature is absent, or when there is much of one.
 *
 * @param groupSize the most PEs in a group
 * @param handlerPercent the chance that a group shares one handler, and is not made of processes
 * @param linksPerPe the most links, on average
 * @param networks the most networks in a group
 * @param steps about how many events or reads the PEs respond to in a phase, in all
 * @param fanOut the most messages in one broadcast
 * @param rise what is added to a raised latency, or 0 if latencies do not rise and return
 * @param risePeriod the ticks between the rise of the latencies and their return, and the next rise
 * @param gaps whether PEs may pause for 10^12 ticks
 * @param activities the most activities that a PE spawns, which do all that it does and share a resource, a store and a signal
 * @param origin the time at which the PEs begin, which may be near the end of the clock's range
 */
record ModelTraits(
        int groups,
        int groupSize,
        int handlerPercent,
        int linksPerPe,
        int networks,
        int steps,
        int fanOut,
        long[] latencies,
        long[] delays,
        Payloads payloads,
        List<Action> actions,
        long rise,
        long risePeriod,
        boolean gaps,
        int activities,
        long origin) {

    enum Payloads {
        LONGS,
        OBJECTS,
        MIXED
    }

    enum Action {
        ADD,
        RECORD,
        PROMISE,
        SET_LATENCY,
        WRITE_FACILITY,
        SEND_ON_NETWORK,
        SEND_ON_LINK,
        BROADCAST,
        TIMER,
        ZERO_DELAY_TIMER
    }

    private static final long[][] LATENCIES = {
        {0, 1, 1, 1, 2, 3, 5, 10, 10, 40}, {0, 1, 1, 1, 2, 3, 5, 10, 10, 40}, {1}, {2, 3}, {10}, {0, 20, 20}, {100, 700}
    };

    /** From nothing but ties to hardly any. */
    private static final long[][] DELAYS = {
        {0, 0, 0, 0, 1, 1, 2, 3, 5, 10, 25},
        {0, 0, 0, 0, 1, 1, 2, 3, 5, 10, 25},
        {0},
        {0, 1},
        {0, 10, 20},
        {1, 2, 3, 4, 5, 6, 7},
        {1, 3, 17, 61, 140, 333, 1009, 20_011}
    };

    private static final long[] ORIGINS = {1L << 32, 1L << 62, Long.MAX_VALUE - (1L << 56)};

    static ModelTraits of(long seed, boolean namedReadsOnly) {
        SplittableRandom random = new SplittableRandom(seed).split();
        boolean large = random.nextInt(500) == 0;
        boolean rises = random.nextInt(4) == 0;
        int linksPerPe = random.nextInt(5) == 0 && !namedReadsOnly && !rises ? 0 : random.nextInt(2, 6);
        return new ModelTraits(
                random.nextInt(3) == 0 ? 1 : random.nextInt(1, large ? 3 : 6),
                large ? random.nextInt(300, 3000) : random.nextInt(8) == 0 ? 40 : 6,
                namedReadsOnly ? 0 : oneOf(random, 0, 40, 40, 100, 100),
                linksPerPe,
                namedReadsOnly || (linksPerPe > 0 && random.nextInt(rises ? 4 : 8) < 3) ? 0 : oneOf(random, 1, 1, 2),
                random.nextInt(50) == 0 ? 2500 : oneOf(random, 60, 120, 200),
                oneOf(random, 3, 3, 8, 40),
                LATENCIES[random.nextInt(LATENCIES.length)],
                DELAYS[random.nextInt(DELAYS.length)],
                Payloads.values()[random.nextInt(Payloads.values().length)],
                actions(random, rises),
                rises ? random.nextInt(5, 40) : 0,
                random.nextInt(10, 80),
                random.nextInt(6) == 0,
                namedReadsOnly ? 0 : oneOf(random, 0, 0, 1, 4),
                random.nextInt(8) > 0 ? 0 : ORIGINS[random.nextInt(ORIGINS.length)]);
    }

    /** Whether time can creep from each event to the next, a tick at a time, without taking long. */
    boolean isDense() {
        return !gaps
                && origin == 0
                && Arrays.stream(latencies).max().orElseThrow() <= 40
                && Arrays.stream(delays).max().orElseThrow() <= 40;
    }

    private static List<Action> actions(SplittableRandom random, boolean rises) {
        return Arrays.stream(Action.values())
                .filter(action -> switch (action) {
                    case SEND_ON_LINK, SEND_ON_NETWORK -> true;
                    case SET_LATENCY -> !rises && random.nextBoolean();
                    default -> random.nextBoolean();
                })
                .toList();
    }

    private static int oneOf(SplittableRandom random, int... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
