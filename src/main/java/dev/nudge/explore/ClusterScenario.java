package dev.nudge.explore;

import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Scenario;
import dev.nudge.tools.explore.SingleRun;

/**
 * Describes a distributed system to explore. {@link #describe} is called once per run, for several runs at the same time,
 * so keep state in its local variables and not in fields.
 *
 * <pre>{@code
 * ClusterScenario counter = (cluster, parameters) -> {
 *     cluster.survives(Fault.DUPLICATE);
 *     Role server = cluster.role("server", 1);
 *     cluster.role("client", 1).runs(node -> node.send(server.address(0), "add one"));
 *     server.runs(node -> {
 *         int[] total = {0};
 *         node.onMessage((from, message) -> node.always("added once", ++total[0] == 1));
 *     });
 * };
 * }</pre>
 */
@FunctionalInterface
public interface ClusterScenario extends Scenario {
    /** Declares the roles, the faults and the checks. Read every parameter here. */
    void describe(Cluster cluster, Parameters parameters);

    /** Makes one run, with faults drawn from the seed, an ordinary model: one that can be run, verified and swept. */
    @Override
    @SuppressWarnings("FunctionalInterfaceMethodChanged") // A lambda of this type describes a cluster, as intended.
    default void build(Model model, Parameters parameters) {
        SingleRun.build(this, model, parameters);
    }
}
