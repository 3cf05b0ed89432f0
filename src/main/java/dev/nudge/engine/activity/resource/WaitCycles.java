package dev.nudge.engine.activity.resource;

import dev.nudge.Activity;
import dev.nudge.engine.activity.Wait;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;

/**
 * Finds activities of one PE that wait for each other, while the rest of the model goes on.
 *
 * <p>The graph has activities and resources. An activity that waits with no timeout depends on one resource or one other
 * activity, and a resource on all its holders. A node can go on if it depends on nothing, or if any one of those can.
 */
final class WaitCycles {
    private final Map<Object, Wait> waitOf = new HashMap<>();

    /** The nodes that are not known to be able to go on, and what each depends on. */
    private final Map<Object, List<?>> stuck = new LinkedHashMap<>();

    private WaitCycles() {}

    /** The waits that form one cycle, in order, or none. */
    static List<Wait> findOne(List<Wait> waits) {
        WaitCycles graph = new WaitCycles();
        waits.stream().filter(wait -> !wait.hasTimeout()).forEach(graph::add);
        graph.removeThoseThatCanGoOn();
        return graph.stuck.isEmpty() ? List.of() : graph.cycle();
    }

    private void add(Wait wait) {
        Object needed = wait.awaited() instanceof Claim claim ? claim.target : wait.awaited();
        if (needed instanceof PeResource resource && !stuck.containsKey(resource)) {
            List<Activity> holders = resource.holders.stream()
                    .sorted(QueuedRequest.IN_ORDER)
                    .map(Claim::holder)
                    .toList();
            if (!holders.isEmpty()) {
                stuck.put(resource, holders);
            }
        }
        waitOf.put(wait.activity(), wait);
        stuck.put(wait.activity(), List.of(needed));
    }

    private void removeThoseThatCanGoOn() {
        Map<Object, List<Object>> dependants = new HashMap<>();
        Queue<Object> free = new ArrayDeque<>();
        stuck.forEach((node, needs) -> {
            for (Object needed : needs) {
                if (stuck.containsKey(needed)) {
                    dependants.computeIfAbsent(needed, _ -> new ArrayList<>(1)).add(node);
                } else {
                    free.add(node);
                }
            }
        });
        for (Object node; (node = free.poll()) != null; ) {
            if (stuck.remove(node) != null) {
                free.addAll(dependants.getOrDefault(node, List.of()));
            }
        }
    }

    /** Each stuck node depends only on stuck ones, so any path among them comes round. */
    private List<Wait> cycle() {
        Map<Object, Integer> steps = new LinkedHashMap<>();
        Object node = stuck.keySet().iterator().next();
        while (steps.putIfAbsent(node, steps.size()) == null) {
            node = Objects.requireNonNull(stuck.get(node)).getFirst();
        }
        return steps.keySet().stream()
                .skip(Objects.requireNonNull(steps.get(node)))
                .filter(waitOf::containsKey)
                .map(each -> Objects.requireNonNull(waitOf.get(each)))
                .toList();
    }
}
