import static java.time.Duration.ofMillis;

import dev.nudge.Parameters;
import dev.nudge.explore.Cluster;
import dev.nudge.explore.ClusterScenario;
import dev.nudge.explore.Fault;
import dev.nudge.explore.History;
import dev.nudge.explore.Node;
import dev.nudge.explore.Role;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * A register on three replicas, after Attiya, Bar-Noy and Dolev. Each operation asks a majority for the newest version, and
 * then stores a version on a majority. With {@code bug=true}, a read leaves out the second half, its write-back.
 */
public final class Register implements ClusterScenario {
    sealed interface Operation {}

    record Read() implements Operation {}

    record Write(int value) implements Operation {}

    record Version(int number, int writer, int value) {}

    /** A replica keeps the version if it is newer than its own, and answers with the one that it then has. */
    record Request(int id, Version version) {}

    record Reply(int id, Version version) {}

    private static final Version FIRST = new Version(0, 0, 0);
    private static final Comparator<Version> AGE = Comparator.comparingInt(Version::number)
            .thenComparingInt(Version::writer)
            .thenComparingInt(Version::value);

    @Override
    public void describe(Cluster cluster, Parameters parameters) {
        boolean writesBack = !parameters.flag("bug", false);
        cluster.survives(Fault.values());
        cluster.periods(ofMillis(1000), ofMillis(500));
        Role replicas = cluster.role("replica", 3);
        Role clients = cluster.role("client", 3).exemptFrom(Fault.CRASH);
        History<Operation, Integer> history = cluster.linearizable("register", 0, (value, operation) -> {
            int next = operation instanceof Write write ? write.value() : value;
            return new History.Step<>(next, next);
        });
        var seen = new Object() {
            boolean timeout;
            boolean successAfterHealing;
        };

        replicas.runs(Register::serve);
        clients.runs(node -> {
            Client client = new Client(node, replicas);
            node.repeat(ofMillis(40), random -> {
                Operation operation = random.nextInt(3) == 0 ? new Write(random.nextInt(1, 1000)) : new Read();
                History.Call<Integer> call = history.call(node, operation);
                Optional<Version> result = client.perform(operation, writesBack);
                result.ifPresent(version -> call.returned(version.value()));
                seen.timeout |= result.isEmpty();
                seen.successAfterHealing = result.isPresent() && cluster.isHealed();
            });
        });

        cluster.sometimes("an operation times out", () -> seen.timeout);
        cluster.eventually("an operation succeeds", () -> seen.successAfterHealing);
    }

    private static void serve(Node node) {
        node.onMessage((from, message) -> {
            Request request = (Request) message;
            Version own = node.disk().read("version", Version.class).stream()
                    .findAny()
                    .orElse(FIRST);
            if (AGE.compare(request.version(), own) > 0) {
                own = request.version();
                node.disk().write("version", own);
                node.disk().sync();
            }
            node.send(from, new Reply(request.id(), own));
        });
    }

    static final class Client {
        private final Node node;
        private final Role replicas;
        private int requests;

        Client(Node node, Role replicas) {
            this.node = node;
            this.replicas = replicas;
        }

        /** Returns the version that was read or written, or nothing after a timeout. */
        Optional<Version> perform(Operation operation, boolean writesBack) {
            Optional<Version> newest = askMajority(FIRST);
            if (operation instanceof Write(int value)) {
                return newest.map(old -> new Version(old.number() + 1, node.index(), value))
                        .flatMap(this::store);
            }
            return writesBack ? newest.flatMap(this::store) : newest;
        }

        private Optional<Version> store(Version version) {
            return askMajority(version).map(_ -> version);
        }

        /** Returns the newest version that a majority has. */
        private Optional<Version> askMajority(Version offered) {
            Request request = new Request(++requests, offered);
            for (int i = 0; i < replicas.size(); i++) {
                node.send(replicas.address(i), request);
            }
            Map<Integer, Version> answers = new HashMap<>();
            while (answers.size() <= replicas.size() / 2) {
                Optional<Node.Envelope> next = node.receive(ofMillis(50));
                if (next.isEmpty()) {
                    return Optional.empty();
                }
                if (next.get().message() instanceof Reply(int id, Version version) && id == request.id()) {
                    answers.put(next.get().from(), version);
                }
            }
            return answers.values().stream().max(AGE);
        }
    }
}
