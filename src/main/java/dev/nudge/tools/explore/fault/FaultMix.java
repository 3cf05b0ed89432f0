package dev.nudge.tools.explore.fault;

import dev.nudge.explore.Fault;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.random.RandomGenerator;

/**
 * The kinds and rates of faults in one run. Each run has only some kinds, at rates of its own, because a bug that needs
 * three crashes in a row hides in a run that also loses every other message. This is known as swarm testing.
 *
 * <p>An outage is a crash, a pause or a partition.
 */
final class FaultMix {
    private static final Set<Fault> OUTAGES =
            EnumSet.of(Fault.PARTITION, Fault.ONE_WAY_PARTITION, Fault.CRASH, Fault.PAUSE);
    private static final Set<Fault> OF_MESSAGES = EnumSet.of(Fault.DELAY, Fault.REORDER, Fault.DROP, Fault.DUPLICATE);

    final List<Fault> outages;
    final List<Fault> messageFaults;
    final int mostOutages;
    final int mostMessageFaults;

    /** Outages and faults of messages start at this time, so that a few of them can also fall late in a run. */
    final long onset;

    /** The mean number of outages at random times. */
    final int unaimedOutages;

    /** The most outages that one site may be expected to get, however often it comes up. */
    final int outagesPerSite;

    final boolean drifts;

    private final long seed;
    private final int sitesPerTarget;
    private final double shortest;
    private final double longest;

    FaultMix(FaultModel model, long seed) {
        this.seed = seed;
        RandomGenerator random = Hash.stream(Hash.of(seed, -1));
        Set<Fault> claimed = EnumSet.noneOf(Fault.class);
        model.nodes().forEach(node -> claimed.addAll(node.faults()));
        outages = someOf(OUTAGES, claimed, random);
        messageFaults = someOf(OF_MESSAGES, claimed, random);
        int emphasis = outages.isEmpty() || messageFaults.isEmpty() ? -1 : random.nextInt(5);
        mostOutages = emphasis == 0 ? 0 : oneOf(random, 1, 2, 4, 6, 8, 8, 16, 48);
        mostMessageFaults = emphasis == 1 || emphasis == 2 ? 0 : oneOf(random, 1, 2, 4, 8, 32, 256);
        onset = random.nextBoolean() ? 0 : (long) (random.nextDouble(0.8) * model.healTime());
        unaimedOutages = oneOf(random, 0, 0, 2, 8);
        outagesPerSite = oneOf(random, 1, 4, 16);
        drifts = random.nextBoolean();
        sitesPerTarget = oneOf(random, 2, 4, 8);

        // The model's timeouts are not known, so lengths cover every scale: within one run, or from run to run.
        double least = Math.max(1, model.latency() / 2.0);
        double most = Math.max(least, model.healTime() / 2.0);
        boolean oneScale = random.nextBoolean();
        longest = oneScale ? logUniform(Math.sqrt(least * most), most, random) : most;
        shortest = oneScale ? longest / 4 : least;
    }

    /** The chance of a fault at a site: 0 at most sites, and otherwise from 1 down to 2 to the power of {@code -halvings}. */
    double chanceAt(long site, int halvings) {
        long bits = Hash.of(seed, site);
        return (bits & (sitesPerTarget - 1)) != 0 ? 0 : 1.0 / (1 << Hash.below(bits, halvings + 1));
    }

    /** How long a fault lasts. */
    long length(RandomGenerator random) {
        return (long) logUniform(shortest, longest, random);
    }

    private static double logUniform(double least, double most, RandomGenerator random) {
        return least * StrictMath.pow(most / least, random.nextDouble());
    }

    /** At least one of the kinds that are claimed, if any is. */
    private static List<Fault> someOf(Set<Fault> kinds, Set<Fault> claimed, RandomGenerator random) {
        List<Fault> all = kinds.stream().filter(claimed::contains).toList();
        List<Fault> some = new ArrayList<>();
        while (some.isEmpty() && !all.isEmpty()) {
            all.stream().filter(_ -> random.nextBoolean()).forEach(some::add);
        }
        return some;
    }

    private static int oneOf(RandomGenerator random, int... values) {
        return values[random.nextInt(values.length)];
    }
}
