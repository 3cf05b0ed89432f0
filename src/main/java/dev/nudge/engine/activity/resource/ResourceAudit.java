package dev.nudge.engine.activity.resource;

import dev.nudge.Activity;
import dev.nudge.engine.activity.Agenda;
import dev.nudge.engine.activity.Agendas;
import dev.nudge.engine.activity.Wait;
import dev.nudge.engine.run.Run;
import java.util.List;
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

    private static final int MOST_NAMED = 6;

    private final Run run;
    private final long end;
    private final Backlogs backlogs;
    private @Nullable String firstLostSlot;
    private long lostSlots;
    private @Nullable String cycle;

    private ResourceAudit(Run run) {
        this.run = run;
        this.end = run.measuredUntil();
        this.backlogs = new Backlogs(run);
    }

    /** Call this with every PE at rest, before the activities are unwound. */
    public static List<String> warnings(Run run) {
        ResourceAudit audit = new ResourceAudit(run);
        Agendas.of(run).all().forEach(audit::examine);
        return Stream.of(
                        audit.lostSlotWarning(),
                        Optional.ofNullable(audit.cycle),
                        audit.backlogs.ofWaits(),
                        audit.backlogs.ofItems())
                .flatMap(Optional::stream)
                .toList();
    }

    private void examine(Agenda agenda) {
        if (agenda.resources != null) {
            HeldResources.of(agenda).all().forEach(this::findLostSlots);
        }
        List<Wait> waits = agenda.waits();
        waits.forEach(backlogs::add);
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
}
