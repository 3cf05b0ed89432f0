package dev.nudge.engine.activity.resource;

import dev.nudge.engine.activity.Agenda;
import java.util.ArrayList;
import java.util.List;

/** Includes all of a PE's resources that have holders. A model may make one for each customer, so idle ones are let go. */
final class HeldResources {
    private static final int FEW = 16;

    private final List<PeResource> resources = new ArrayList<>(1);
    private int purgeAt = FEW;

    static HeldResources of(Agenda agenda) {
        if (agenda.resources == null) {
            agenda.resources = new HeldResources();
        }
        return (HeldResources) agenda.resources;
    }

    /** Called when a resource that is not {@link PeResource#listed} gains a holder. */
    void add(PeResource resource) {
        if (resources.size() == purgeAt) {
            resources.forEach(each -> each.listed = !each.holders.isEmpty());
            resources.removeIf(each -> !each.listed);
            purgeAt = Math.max(FEW, 2 * resources.size());
        }
        resources.add(resource);
        resource.listed = true;
    }

    List<PeResource> all() {
        return resources;
    }
}
