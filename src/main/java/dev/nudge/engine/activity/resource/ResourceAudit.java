package dev.nudge.engine.activity.resource;

import dev.nudge.Activity;
import dev.nudge.Measurement;
import dev.nudge.engine.activity.Agenda;
import dev.nudge.engine.activity.Agendas;
import dev.nudge.engine.activity.Wait;
import dev.nudge.engine.run.Run;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Looks, at the end of a phase, for what keeps activities out of the statistics of their waits: slots that will never be
 * released, cycles of waits, and long queues. It gives at most one warning of each kind.
 */
public final class ResourceAudit {
    /** Where slots are handed over as a rule, one is taken for lost once it has been held this many times the longest. */
    private static final int OVERDUE = 10;

    /** Those left waiting matter if their time is this share of all that was measured, and so many standard errors. */
    private static final double LEAST_SHARE = 0.01;

    private static final double SIGNIFICANT = 3;

    /** Idle workers wait on stores and containers, so it takes this many that are no servers to make a backlog there. */
    private static final int CROWD = 10;

    private static final int MOST_NAMED = 6;

    private final Run run;
    private final long end;
    private final Map<Statistics.Named, Queue> queues = new HashMap<>();
    private @Nullable String firstLostSlot;
    private long lostSlots;
    private @Nullable String cycle;

    /** The activities that wait for the things of one name. */
    private static final class Queue {
        private long notServers;
        private @Nullable Wait longest;

        void add(Wait wait) {
            notServers += wait.isServer() ? 0 : 1;
            longest = longest == null || wait.since() < longest.since() ? wait : longest;
        }
    }

    private ResourceAudit(Run run) {
        this.run = run;
        this.end = run.measuredUntil();
    }

    /** Call this with every PE at rest, before the activities are unwound. */
    public static List<String> warnings(Run run) {
        ResourceAudit audit = new ResourceAudit(run);
        Agendas.of(run).all().forEach(audit::examine);
        return Stream.of(audit.lostSlotWarning(), Optional.ofNullable(audit.cycle), audit.queueWarning())
                .flatMap(Optional::stream)
                .toList();
    }

    private void examine(Agenda agenda) {
        if (agenda.resources != null) {
            HeldResources.of(agenda).all().forEach(this::findLostSlots);
        }
        List<Wait> waits = agenda.waits();
        for (Wait wait : waits) {
            if (wait.awaited() instanceof QueuedRequest<?> request) {
                queues.computeIfAbsent(request.target.statistics, _ -> new Queue())
                        .add(wait);
            }
        }
        List<Wait> found = cycle == null && !waits.isEmpty() ? WaitCycles.findOne(waits) : List.of();
        if (!found.isEmpty()) {
            cycle = "activities of " + agenda.peName() + " are deadlocked, and are in no figure: "
                    + found.stream()
                            .limit(MOST_NAMED)
                            .map(wait -> wait + wait.line())
                            .collect(Collectors.joining("; "))
                    + (found.size() > MOST_NAMED ? "; and so on round the cycle" : "")
                    + ". Have all take resources in one order, or give one of the waits a timeout";
        }
    }

    private void findLostSlots(PeResource resource) {
        for (Claim claim : resource.holders) {
            Activity holder = claim.holder();
            boolean mayYetBeReleased =
                    run.cutShort() && (end - claim.grantedAt()) / OVERDUE <= resource.longestHandedOver;
            if (holder != null && resource.agenda.hasFinished(holder) && !mayYetBeReleased && lostSlots++ == 0) {
                firstLostSlot = resource.agenda.peName() + ": " + holder + " finished without releasing the slot of "
                        + resource + " that it asked for" + resource.statistics.sites.lineOf(holder)
                        + " and got at time " + claim.grantedAt();
            }
        }
    }

    private Optional<String> lostSlotWarning() {
        return Optional.ofNullable(firstLostSlot)
                .map(first -> first + ". Such slots, " + lostSlots + " in all, count as in use, and nobody else gets"
                        + " them. Close the request, as try (var turn = resource.acquire()) does, or call await() on it"
                        + " in the activity that takes it over");
    }

    private Optional<String> queueWarning() {
        List<Statistics.Named> backlogged = new ArrayList<>(Statistics.of(run).all());
        backlogged.removeIf(named -> !run.cutShort() || !hasBacklog(named));
        return backlogged.stream()
                .max(Comparator.comparingLong(named -> named.sum(Statistics.QUEUE)))
                .map(worst -> worst + " ended with " + worst.sum(Statistics.QUEUE) + " left waiting"
                        + longestWaitFor(worst)
                        + (backlogged.size() > 1 ? ", and " + (backlogged.size() - 1) + " more have such queues" : "")
                        + ". Unfinished waits are in no mean or percentile, so those may be far too low. Run for"
                        + " longer, and if the queue then grows, add capacity");
    }

    private String longestWaitFor(Statistics.Named named) {
        Wait longest = queues.getOrDefault(named, new Queue()).longest;
        return longest == null ? "" : ", the first since time " + longest.since() + longest.line();
    }

    /**
     * By Little's law, the area under the queue's length is the time of all the waits that ended. What it has beyond that
     * is the time of those left waiting, less that which was carried over from the warm-up.
     */
    private boolean hasBacklog(Statistics.Named named) {
        boolean isResource = named.kind.equals(PeResource.KIND);
        if (isResource
                ? named.sum(Statistics.QUEUE) == 0
                : queues.getOrDefault(named, new Queue()).notServers < CROWD) {
            return false;
        }
        Measurement waits = named.total(Statistics.WAIT).measure(end, end);
        double ended = (double) waits.total()
                + named.total(Statistics.ABANDONED).measure(end, end).total();
        double unfinished = area(named, Statistics.QUEUE) - ended;
        double measured = ended + (isResource ? area(named, Statistics.LEVEL) : 0);
        double tolerance = Math.clamp(SIGNIFICANT / Math.sqrt((double) waits.count()), LEAST_SHARE, 1);
        return unfinished > tolerance * measured;
    }

    private double area(Statistics.Named named, int level) {
        return named.total(level).measure(end, end).mean() * named.spanUntil(end);
    }
}
