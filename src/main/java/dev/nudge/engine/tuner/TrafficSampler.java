package dev.nudge.engine.tuner;

import dev.nudge.engine.kernel.queue.EventSink;
import dev.nudge.engine.plan.Layout;
import dev.nudge.engine.plan.TrafficSample;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.run.settings.Threshold;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.NetworkSpec;
import dev.nudge.engine.spec.Wiring;
import java.util.function.Consumer;
import org.agrona.collections.LongHashSet;

/**
 * Finds out who talks to whom on a phase's networks, at no cost per event: the messages that are pending at each pause are
 * the sample. It is worth a new layout only if PEs have regular partners, and many of those are on other workers.
 */
public final class TrafficSampler {
    /** By then most of a stencil's pairs have come up twice, and few of random traffic's. */
    private static final Threshold PAIRS_PER_PE = new Threshold("sampled pairs per PE", 6, 2);

    private static final Threshold REPEATED_PERCENT = new Threshold("percent of pairs repeated", 25, 0);

    /** Looking through the pending events takes time, so it gives up after so many pauses, or events for each PE. */
    private static final int MOST_PAUSES = 256;

    private static final int MOST_SEEN_PER_PE = 128;

    private static final int MOST_PES = 1 << 16;

    /** A message to another worker is taken to add this much to the cost of an event. */
    private static final double CROSSING_COST = 0.5;

    /** The share of messages that cross in a good layout too. */
    private static final double UNAVOIDABLE_CROSSINGS = 0.1;

    private final int firstLinkPort;
    private final int wanted;
    private final int repeatedPercent;
    private long[] pairs = {};
    private int size;
    private int pauses;
    private long mayYetSee;

    /** The origins of the messages sampled, since one may be pending at several pauses. */
    private final LongHashSet origins = new LongHashSet();

    private TrafficSample sample = TrafficSample.NONE;

    public TrafficSampler(Wiring wiring, Settings settings) {
        long members = 0;
        for (NetworkSpec<?> network : wiring.networks()) {
            members += network.size();
        }
        int pes = (int) Math.min(members, wiring.directory().size());
        firstLinkPort = wiring.firstLinkPort();
        wanted = pes > MOST_PES ? 0 : PAIRS_PER_PE.intIn(settings) * pes;
        mayYetSee = (long) MOST_SEEN_PER_PE * pes;
        repeatedPercent = REPEATED_PERCENT.intIn(settings);
    }

    /** What the partitioner should go by: nothing, until regular partners have been found. */
    public TrafficSample sample() {
        return sample;
    }

    public boolean wantsMore() {
        return size < wanted && pauses < MOST_PAUSES && mayYetSee > 0;
    }

    /** At a pause: looks at the events that {@code pending} shows, unless the sample is complete. */
    public void observe(Consumer<EventSink> pending) {
        if (!wantsMore()) {
            return;
        }
        pauses++;
        pairs = pairs.length == 0 ? new long[wanted] : pairs;
        pending.accept((time, route, origin, payload) -> add(route, origin));
        if (size == wanted && isRegular()) {
            sample = new TrafficSample(size);
            for (long pair : pairs) {
                sample.add(lower(pair), higher(pair));
            }
        }
    }

    /** The share of the time that a layout made with the sample might save, against one that was made without. */
    public double savingOver(Layout layout) {
        int crossing = 0;
        for (int nth = 0; nth < sample.size(); nth++) {
            int from = layout.workerOf(layout.partitionOf(lower(pairs[nth])));
            crossing += from == layout.workerOf(layout.partitionOf(higher(pairs[nth]))) ? 0 : 1;
        }
        return CROSSING_COST * ((double) crossing / Math.max(1, sample.size()) - UNAVOIDABLE_CROSSINGS);
    }

    private void add(long route, long origin) {
        int sender = Event.sender(origin);
        int receiver = Event.receiver(route);
        boolean byNetwork = Event.kind(route) != Event.CONTROL
                && Event.port(route) != Wiring.TIMER_PORT
                && Event.port(route) < firstLinkPort;
        mayYetSee--;
        if (byNetwork && sender != receiver && size < wanted && origins.add(origin)) {
            pairs[size++] = (long) Math.min(sender, receiver) << Integer.SIZE | Math.max(sender, receiver);
        }
    }

    private boolean isRegular() {
        LongHashSet distinct = new LongHashSet(size);
        for (long pair : pairs) {
            distinct.add(pair);
        }
        return 100L * (size - distinct.size()) >= (long) repeatedPercent * size;
    }

    private static int lower(long pair) {
        return (int) (pair >>> Integer.SIZE);
    }

    private static int higher(long pair) {
        return (int) pair;
    }
}
