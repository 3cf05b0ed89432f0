package dev.nudge.tools.explore;

import dev.nudge.explore.ClusterScenario;
import dev.nudge.tools.explore.fault.RunPlan;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What is explored.
 *
 * @param patience how long model code may run without returning before it counts as hung
 */
public record Subject(ClusterScenario scenario, Map<String, String> parameters, Duration patience) {
    public Subject(ClusterScenario scenario, Map<String, String> parameters) {
        this(scenario, parameters, Duration.ofSeconds(10));
    }

    /** With more parameters, which override those that it has. */
    public Subject with(Map<String, String> more) {
        Map<String, String> all = new LinkedHashMap<>(parameters);
        all.putAll(more);
        return new Subject(scenario, all, patience);
    }

    /** Builds the cluster, which checks the parameters and the declarations, and returns its nodes' names. */
    public List<String> nodes() {
        return Runner.alone(
                        this,
                        runner -> runner.build(RunPlan.ofSearch(0, 0), false).result(),
                        hung -> hung)
                .nodes();
    }
}
