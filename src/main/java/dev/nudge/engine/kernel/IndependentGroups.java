package dev.nudge.engine.kernel;

import dev.nudge.engine.kernel.queue.Grouping;
import dev.nudge.engine.spec.LinkSpec;
import dev.nudge.engine.spec.NetworkSpec;
import dev.nudge.engine.spec.Time;
import dev.nudge.engine.spec.Wiring;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A partition's PEs in small groups, such that nothing sent from one group to another arrives within a span of time. PEs
 * that are joined by a shorter latency share a group.
 *
 * @param span 0 if even the PEs joined by zero latency make too large a group
 */
record IndependentGroups(Grouping grouping, long span) {
    /** The groups for the longest span, up to one that is wanted, at which none has more than some number of PEs. */
    static IndependentGroups find(Wiring wiring, PartitionMembers members, long wanted, int largest) {
        long span = wanted;
        while (span > 0) {
            Attempt attempt = new Attempt(members, span, largest);
            attempt.joinAll(wiring);
            if (attempt.fits) {
                return new IndependentGroups(attempt.grouping(), attempt.shortestBetween);
            }
            // The latencies that were joined lie between these two, and halving keeps the attempts few.
            span = Math.max(attempt.shortestWithin, Math.min(attempt.longestWithin, span / 2));
            span = attempt.longestWithin == 0 ? 0 : span;
        }
        return new IndependentGroups(members.inGroups(null), 0);
    }

    /** A union-find over the members' numbers, made only if something has to be joined. */
    private static final class Attempt {
        private final PartitionMembers members;
        private final long span;
        private final int largest;

        /** A member's parent, or for a root the negated size of its group. */
        private int[] parents = {};

        boolean fits = true;
        long shortestBetween = Time.NEVER;

        /** Of the latencies below the span: the least above zero, and the greatest. */
        long shortestWithin = Time.NEVER;

        long longestWithin;

        Attempt(PartitionMembers members, long span, int largest) {
            this.members = members;
            this.span = span;
            this.largest = largest;
        }

        void joinAll(Wiring wiring) {
            wiring.networks().forEach(this::join);
            for (int index = 0; index < members.size(); index++) {
                int pe = members.get(index);
                for (int nth = 0; nth < wiring.linkCountTo(pe); nth++) {
                    LinkSpec<?> link = wiring.linkTo(pe, nth);
                    if (link.sender() != pe
                            && members.include(link.sender())
                            && isWithinSpan(Math.min(link.latency(), link.currentLatency()))) {
                        join(members.indexOf(link.sender()), index);
                    }
                }
            }
        }

        Grouping grouping() {
            return members.inGroups(
                    parents.length == 0
                            ? null
                            : IntStream.range(0, parents.length).map(this::root).toArray());
        }

        private void join(NetworkSpec<?> network) {
            int[] local = IntStream.range(network.first(), network.first() + network.size())
                    .filter(members::include)
                    .limit(largest + 1L)
                    .map(members::indexOf)
                    .toArray();
            if (local.length > 1 && isWithinSpan(network.latency())) {
                fits &= local.length <= largest;
                Arrays.stream(local).forEach(index -> join(local[0], index));
            }
        }

        private boolean isWithinSpan(long latency) {
            if (latency >= span) {
                shortestBetween = Math.min(shortestBetween, latency);
                return false;
            }
            shortestWithin = latency > 0 ? Math.min(shortestWithin, latency) : shortestWithin;
            longestWithin = Math.max(longestWithin, latency);
            return true;
        }

        private void join(int index, int other) {
            if (!fits) {
                return;
            }
            if (parents.length == 0) {
                parents = new int[members.size()];
                Arrays.fill(parents, -1);
            }
            int a = root(index);
            int b = root(other);
            if (a != b) {
                int larger = parents[a] <= parents[b] ? a : b;
                int smaller = a + b - larger;
                parents[larger] += parents[smaller];
                parents[smaller] = larger;
                fits = -parents[larger] <= largest;
            }
        }

        private int root(int index) {
            while (parents[index] >= 0) {
                index = parents[index];
            }
            return index;
        }
    }
}
