import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import dev.nudge.Parameters;
import dev.nudge.explore.Cluster;
import dev.nudge.explore.ClusterScenario;
import dev.nudge.explore.Fault;
import dev.nudge.explore.History;
import dev.nudge.explore.Node;
import dev.nudge.explore.Role;
import java.util.Arrays;
import java.util.Optional;

/** A register kept by the unmodified MicroRaft library, and clients that read and write it. */
public final class MicroRaftRegister implements ClusterScenario {
    sealed interface Operation {}

    record Read() implements Operation {}

    record Write(int value) implements Operation {}

    record Request(int id, Operation operation) {}

    /** The result is null if the operation was refused, and so had no effect. */
    record Reply(int id, Integer result) {}

    @Override
    public void describe(Cluster cluster, Parameters parameters) {
        int voters = parameters.integer("voters", 3, 1, 7);
        int learners = parameters.integer("learners", 1, 0, 4);
        Role servers = cluster.role("server", voters + learners);
        // Two copies of a client's write would take effect twice, which is no fault of MicroRaft's.
        Role clients = cluster.role("client", 2).exemptFrom(Fault.CRASH, Fault.DUPLICATE);
        cluster.survives(Fault.DELAY, Fault.REORDER, Fault.DROP, Fault.DUPLICATE, Fault.PARTITION);
        cluster.survives(Fault.ONE_WAY_PARTITION, Fault.PAUSE, Fault.CLOCK_DRIFT, Fault.CRASH, Fault.LOST_WRITE);
        // MicroRaft counts its heartbeats in whole seconds.
        cluster.latency(ofMillis(5), ofMillis(25));
        cluster.periods(ofSeconds(30), ofSeconds(40));

        History<Operation, Integer> history = cluster.linearizable("register", 0, (value, operation) -> {
            int next = operation instanceof Write write ? write.value() : value;
            return new History.Step<>(next, next);
        });
        Server[] latest = new Server[servers.size()];
        servers.runs(node -> latest[node.index()] = new Server(node, servers, voters));
        clients.runs(node -> {
            Client client = new Client(node, servers, history);
            // Writes stop once the faults heal, so that a server cannot catch up only by way of later snapshots.
            node.repeat(ofMillis(500), random -> {
                boolean writes = random.nextBoolean() && !cluster.isHealed();
                client.perform(
                        writes ? new Write(random.nextInt(1, 1000)) : new Read(), random.nextInt(servers.size()));
            });
        });

        cluster.sometimes(
                "a server installs a snapshot",
                () -> Arrays.stream(latest).anyMatch(server -> server != null && server.hasInstalled()));
        if (parameters.flag("progress", true)) {
            cluster.eventually(
                    "all servers catch up",
                    () -> Arrays.stream(latest)
                            .allMatch(server -> server.applied() > 0 && server.applied() == latest[0].applied()));
        }
    }

    /** Stays with a server for as long as that answers. */
    static final class Client {
        private final Node node;
        private final Role servers;
        private final History<Operation, Integer> history;
        private int server;
        private int requests;

        Client(Node node, Role servers, History<Operation, Integer> history) {
            this.node = node;
            this.servers = servers;
            this.history = history;
        }

        void perform(Operation operation, int firstOther) {
            History.Call<Integer> call = history.call(node, operation);
            for (int tries = 0; tries <= servers.size(); tries++) {
                Optional<Reply> reply = ask(operation);
                if (reply.isPresent() && reply.get().result() != null) {
                    call.returned(reply.get().result());
                    return;
                }
                server = (firstOther + tries) % servers.size();
                if (reply.isEmpty()) {
                    return;
                }
            }
            call.failed();
        }

        private Optional<Reply> ask(Operation operation) {
            node.send(servers.address(server), new Request(++requests, operation));
            Optional<Reply> reply;
            do {
                reply = node.receive(ofSeconds(1)).map(envelope -> (Reply) envelope.message());
            } while (reply.isPresent() && reply.get().id() != requests);
            return reply;
        }
    }
}
