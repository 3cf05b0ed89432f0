package dev.nudge.explore;

import static java.time.Duration.ofMillis;

import dev.nudge.Parameters;

/**
 * A server that acknowledges a deposit before it has synced it, unless {@code careful} is set. Counterexamples that releases
 * saved are replayed on it, so it must not change.
 */
public final class Bank implements ClusterScenario {
    @Override
    public void describe(Cluster cluster, Parameters parameters) {
        boolean careful = parameters.flag("careful", false);
        String label = parameters.text("label", "deposit");
        cluster.survives(Fault.CRASH, Fault.LOST_WRITE, Fault.PARTITION, Fault.DELAY, Fault.CLOCK_DRIFT);
        cluster.periods(ofMillis(300), ofMillis(300));
        Role server = cluster.role("server", 1);
        int[] acknowledged = {0};
        boolean[] servedAfterHealing = {false};
        server.runs(node -> {
            node.always(
                    "no deposit is lost", node.disk().read("log", String.class).size() >= acknowledged[0]);
            node.onMessage((from, message) -> {
                node.disk().append("log", message);
                if (careful) {
                    node.disk().sync();
                }
                node.send(from, "ok");
            });
        });
        cluster.role("client", 2)
                .exemptFrom(Fault.CRASH)
                .runs(node -> node.repeat(ofMillis(20), random -> {
                    node.send(server.address(0), label + " " + random.nextInt(100));
                    if (node.receive(ofMillis(30)).isPresent()) {
                        acknowledged[0]++;
                        servedAfterHealing[0] = cluster.isHealed();
                    }
                }));
        cluster.eventually("a deposit succeeds", () -> servedAfterHealing[0]);
    }
}
