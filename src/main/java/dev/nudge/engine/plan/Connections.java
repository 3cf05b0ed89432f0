package dev.nudge.engine.plan;

import dev.nudge.engine.spec.LinkSpec;
import dev.nudge.engine.spec.NetworkSpec;
import dev.nudge.engine.spec.Time;
import dev.nudge.engine.spec.Wiring;
import java.util.Arrays;
import java.util.List;

/**
 * A phase's links and networks, grouped by octave of latency. Octave 0 is zero latency, and octave n
 * runs from 2<sup>n-1</sup> up to 2<sup>n</sup>. The partitioner joins PEs an octave at a time, which needs no sorting.
 */
final class Connections {
    /** One above the highest octave. */
    static final int OCTAVES = Long.SIZE;

    final List<LinkSpec<?>> links;
    final List<NetworkSpec<?>> networks;

    /** By link, so that joining an octave reads no link of another. */
    private final byte[] octaveOfLink;

    /** By octave, its extreme latencies: {@link Time#NEVER} and 0 if it has none. */
    private final long[] shortest = new long[OCTAVES];

    private final long[] longest = new long[OCTAVES];

    Connections(Wiring wiring) {
        links = wiring.links();
        octaveOfLink = new byte[links.size()];
        networks = wiring.networks();
        Arrays.fill(shortest, Time.NEVER);
        for (int link = 0; link < octaveOfLink.length; link++) {
            octaveOfLink[link] = classify(links.get(link));
        }
        for (NetworkSpec<?> network : networks) {
            note(network.latency());
        }
    }

    boolean hasOctave(int octave) {
        return shortest[octave] <= longest[octave];
    }

    /** The least latency in an octave or above it, or {@link Time#NEVER}. */
    long shortestFrom(int octave) {
        long least = Time.NEVER;
        for (int above = octave; above < OCTAVES; above++) {
            least = Math.min(least, shortest[above]);
        }
        return least;
    }

    long longestIn(int octave) {
        return octave < OCTAVES ? longest[octave] : 0;
    }

    /** Joins the PEs of every connection whose octave is from {@code first} up to, but not including, {@code end}. */
    void join(Clusters clusters, int first, int end) {
        int lowest = first;
        while (lowest < end && !hasOctave(lowest)) {
            lowest++;
        }
        if (lowest == end) {
            return;
        }
        for (int link = 0; link < octaveOfLink.length; link++) {
            if (isWithin(octaveOfLink[link], first, end)) {
                LinkSpec<?> joining = links.get(link);
                clusters.join(joining.sender(), joining.receiver());
            }
        }
        for (NetworkSpec<?> network : networks) {
            if (isWithin(octaveOf(network.latency()), first, end)) {
                for (int member = 1; member < network.size(); member++) {
                    clusters.join(network.first(), network.first() + member);
                }
            }
        }
    }

    /** Goes by the declared latency: a link declared with zero may return to it, and no other can reach it. */
    private byte classify(LinkSpec<?> link) {
        if (link.sender() != link.receiver()) {
            note(link.latency());
        }
        return (byte) octaveOf(link.latency());
    }

    private void note(long value) {
        int octave = octaveOf(value);
        shortest[octave] = Math.min(shortest[octave], value);
        longest[octave] = Math.max(longest[octave], value);
    }

    private static boolean isWithin(int octave, int first, int end) {
        return octave >= first && octave < end;
    }

    private static int octaveOf(long latency) {
        return Long.SIZE - Long.numberOfLeadingZeros(latency);
    }
}
