import static java.time.Duration.ofMillis;

import dev.nudge.Parameters;
import dev.nudge.explore.Cluster;
import dev.nudge.explore.ClusterScenario;
import dev.nudge.explore.Fault;
import dev.nudge.explore.Node;
import dev.nudge.explore.Role;

/**
 * Workers take turns to write to a store, under a lease from a lock service. Each lease has a number, its token. With
 * {@code bug=true}, the store does not fence off the writes of an older lease.
 */
public final class Lease implements ClusterScenario {
    private static final long LEASE_MILLIS = 100;

    record Acquire(long askedAt) {}

    record Grant(long askedAt, int token) {}

    record Write(int token) {}

    @Override
    public void describe(Cluster cluster, Parameters parameters) {
        boolean fences = !parameters.flag("bug", false);
        cluster.survives(Fault.PAUSE, Fault.CLOCK_DRIFT, Fault.DROP, Fault.PARTITION);
        Role lock = cluster.role("lock", 1);
        Role store = cluster.role("store", 1).exemptFrom(Fault.PAUSE);
        Role workers = cluster.role("worker", 2);
        var seen = new Object() {
            int newest;
            boolean lateWrite;
            boolean writeAfterHealing;
        };

        lock.runs(Lease::grantLeases);
        workers.runs(node -> work(node, lock.address(0), store.address(0)));
        store.runs(node -> node.onMessage((from, message) -> {
            int token = ((Write) message).token();
            seen.lateWrite |= token < seen.newest;
            if (fences && token < seen.newest) {
                return;
            }
            node.always("writes are in the order of their leases", token >= seen.newest);
            seen.newest = token;
            seen.writeAfterHealing = cluster.isHealed();
        }));

        cluster.sometimes("a write comes after its lease has passed on", () -> seen.lateWrite);
        cluster.eventually("a write succeeds", () -> seen.writeAfterHealing);
    }

    private static void grantLeases(Node node) {
        var lease = new Object() {
            int token;
            long expiry;
        };
        node.onMessage((from, message) -> {
            if (node.clock().millis() >= lease.expiry) {
                lease.expiry = node.clock().millis() + LEASE_MILLIS;
                node.note("grants lease " + ++lease.token);
                node.send(from, new Grant(((Acquire) message).askedAt(), lease.token));
            }
        });
    }

    private static void work(Node node, int lock, int store) throws Exception {
        node.onMessage((from, message) -> {
            Grant grant = (Grant) message;
            // The worker is careful: it writes only in the first half of its lease.
            if (node.clock().millis() < grant.askedAt() + LEASE_MILLIS / 2) {
                node.send(store, new Write(grant.token()));
            }
        });
        node.repeat(ofMillis(60), _ -> node.send(lock, new Acquire(node.clock().millis())));
    }
}
