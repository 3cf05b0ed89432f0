package dev.nudge.explore;

import dev.nudge.tools.explore.Conclusion;
import dev.nudge.tools.explore.Explorer;
import dev.nudge.tools.explore.Search;
import dev.nudge.tools.explore.Subject;
import java.util.Map;

/** Searches for the tests. */
final class Searches {
    private Searches() {}

    static Conclusion explore(ClusterScenario scenario, long runs) {
        return explore(new Subject(scenario, Map.of()), runs, 1);
    }

    static Conclusion explore(Subject subject, long runs, int threads) {
        return Explorer.conclude(subject, 1, new Search(subject, 1, threads).run(Search.Limit.ofRuns(runs), _ -> {}));
    }

    /** One node with no faults. */
    static ClusterScenario alone(Role.Program program) {
        return (cluster, _) -> cluster.role("node", 1).runs(program);
    }
}
