package dev.nudge.engine.activity.resource;

import dev.nudge.engine.activity.Occurrence;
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
 * <p>In the graph, an activity that waits with no timeout needs what it waits for: a resource, another activity, or any or
 * all of several things. A resource needs any one of its holders to go on. Whatever is not in the graph may yet happen.
 */
final class WaitCycles {
    private static final class Node {
        final List<?> needs;

        /** How many of those have yet to be found able to go on, before this one can. */
        int missing;

        Node(List<?> needs, boolean all) {
            this.needs = needs;
            this.missing = all ? needs.size() : 1;
        }
    }

    private final Map<Object, Wait> waitOf = new HashMap<>();

    /** Those that are not known to be able to go on. */
    private final Map<Object, Node> stuck = new LinkedHashMap<>();

    private WaitCycles() {}

    /** The waits that form one cycle, in order, or none. */
    static List<Wait> findOne(List<Wait> waits) {
        WaitCycles graph = new WaitCycles();
        for (Wait wait : waits) {
            if (!wait.hasTimeout()) {
                graph.waitOf.put(wait.activity(), wait);
                graph.stuck.put(wait.activity(), new Node(List.of(graph.add(wait.awaited())), true));
            }
        }
        graph.removeThoseThatCanGoOn();
        return graph.stuck.isEmpty() ? List.of() : graph.cycle();
    }

    /** Returns what stands for it in the graph. */
    private Object add(Occurrence<?> awaited) {
        if (awaited instanceof Claim claim && claim.target instanceof PeResource resource) {
            if (!stuck.containsKey(resource) && !resource.holders.isEmpty()) {
                List<Object> holders = resource.holders.stream()
                        .sorted(QueuedRequest.IN_ORDER)
                        .<Object>map(held -> Objects.requireNonNullElse(held.knownHolder(), held))
                        .toList();
                stuck.put(resource, new Node(holders, false));
            }
            return resource;
        }
        List<Object> parts = awaited.pendingParts().stream().map(this::add).toList();
        if (!parts.isEmpty()) {
            stuck.put(awaited, new Node(parts, awaited.needsAllParts()));
        }
        return awaited;
    }

    private void removeThoseThatCanGoOn() {
        Map<Object, List<Object>> dependants = new HashMap<>();
        // A node is here once for each of its needs that can be met.
        Queue<Object> helped = new ArrayDeque<>();
        stuck.forEach((key, node) -> {
            for (Object needed : node.needs) {
                if (stuck.containsKey(needed)) {
                    dependants.computeIfAbsent(needed, _ -> new ArrayList<>(1)).add(key);
                } else {
                    helped.add(key);
                }
            }
        });
        for (Object key; (key = helped.poll()) != null; ) {
            Node node = stuck.get(key);
            if (node != null && --node.missing == 0) {
                stuck.remove(key);
                helped.addAll(dependants.getOrDefault(key, List.of()));
            }
        }
    }

    /** Each stuck node needs a stuck one, so a path among them comes round. */
    private List<Wait> cycle() {
        Map<Object, Integer> steps = new LinkedHashMap<>();
        Object key = stuck.keySet().iterator().next();
        while (steps.putIfAbsent(key, steps.size()) == null) {
            key = Objects.requireNonNull(stuck.get(key)).needs.stream()
                    .filter(stuck::containsKey)
                    .findFirst()
                    .orElseThrow();
        }
        return steps.keySet().stream()
                .skip(Objects.requireNonNull(steps.get(key)))
                .filter(waitOf::containsKey)
                .map(each -> Objects.requireNonNull(waitOf.get(each)))
                .toList();
    }
}
