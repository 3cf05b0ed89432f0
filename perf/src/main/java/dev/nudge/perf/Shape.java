package dev.nudge.perf;

import java.util.random.RandomGenerator;

/** PHOLD, and variants of it that break the bets a fast event queue makes. */
enum Shape {
    STANDARD(1024, 16, 1_000_000),
    TIGHT(1024, 1, 10_000),
    LARGE(1 << 20, 1, 1_000_000),
    /** Every delay is the same. */
    TIES(1024, 16, 1_000_000),
    /** Pareto delays of infinite variance. */
    HEAVY_TAIL(1024, 16, 1_000_000),
    OBJECTS(1024, 16, 1_000_000),
    /** The first PE also tells the last of each event, with no latency. */
    ZERO_LINK(1024, 16, 1_000_000),
    /** Half of all messages go to one PE. */
    HOT_PE(1024, 16, 1_000_000),
    /** The first tenth of the PEs does nine tenths of the work. */
    SKEWED(1024, 16, 1_000_000);

    private static final double MEAN = 1e6;

    final int pes;
    final int population;
    final long lookahead;

    Shape(int pes, int population, long lookahead) {
        this.pes = pes;
        this.population = population;
        this.lookahead = lookahead;
    }

    int target(int pe, RandomGenerator random) {
        if (this == HOT_PE) {
            return random.nextBoolean() ? 0 : random.nextInt(pes);
        }
        return random.nextDouble() < 0.25 ? random.nextInt(pes) : pe;
    }

    /** Beyond the lookahead. */
    long delay(RandomGenerator random) {
        if (this == TIES) {
            return 0;
        }
        double uniform = 1 - random.nextDouble();
        return (long)
                (this == HEAVY_TAIL
                        ? MEAN / 4 * Math.min(1e9, Math.pow(uniform, -1 / 1.2))
                        : -MEAN * Math.log(uniform));
    }
}
