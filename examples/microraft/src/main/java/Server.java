import dev.nudge.explore.Node;
import dev.nudge.explore.Role;
import io.microraft.Ordered;
import io.microraft.QueryPolicy;
import io.microraft.RaftConfig;
import io.microraft.RaftEndpoint;
import io.microraft.RaftNode;
import io.microraft.RaftRole;
import io.microraft.exception.NotLeaderException;
import io.microraft.executor.RaftNodeExecutor;
import io.microraft.model.message.RaftMessage;
import io.microraft.report.RaftNodeReport;
import io.microraft.statemachine.StateMachine;
import io.microraft.transport.Transport;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** One MicroRaft node, with its clock, executor, random numbers, transport and store all taken from a simulated node. */
final class Server {
    /** Short timeouts and frequent snapshots, so that much happens in a short run. */
    private static final RaftConfig CONFIG = RaftConfig.newBuilder()
            .setLeaderElectionTimeoutMillis(300)
            .setLeaderHeartbeatPeriodSecs(1)
            .setLeaderHeartbeatTimeoutSecs(3)
            .setCommitCountToTakeSnapshot(5)
            .setMaxPendingLogEntryCount(20)
            .build();

    /** Its parameters changed after version 0.5. */
    private static final Method QUERY = Arrays.stream(RaftNode.class.getMethods())
            .filter(method -> method.getName().equals("query"))
            .findAny()
            .orElseThrow();

    record Endpoint(int address) implements RaftEndpoint {
        @Override
        public Object getId() {
            return address;
        }

        @Override
        public String toString() {
            return Integer.toString(address);
        }
    }

    private final Node node;
    private final RaftNode raft;
    private final Register register = new Register();

    Server(Node node, Role servers, int voters) {
        this.node = node;
        List<RaftEndpoint> members = IntStream.range(0, servers.size())
                .<RaftEndpoint>mapToObj(i -> new Endpoint(servers.address(i)))
                .toList();
        DiskStore store = new DiskStore(node.disk());
        RaftNode.RaftNodeBuilder builder = RaftNode.newBuilder()
                .setGroupId("register")
                .setConfig(CONFIG)
                .setClock(node.clock())
                .setRandom(Random.from(node.random()))
                .setExecutor(new NodeExecutor())
                .setTransport(new NodeTransport())
                .setStore(store)
                .setStateMachine(register)
                .setRaftNodeReportListener(this::report);
        store.restore()
                .ifPresentOrElse(
                        builder::setRestoredState,
                        () -> builder.setLocalEndpoint(members.get(node.index()))
                                .setInitialGroupMembers(members, members.subList(0, voters)));
        raft = builder.build();
        raft.start();
        node.onMessage(this::handle);
    }

    long applied() {
        return register.applied;
    }

    boolean hasInstalled() {
        return register.installed;
    }

    private void handle(int from, Object message) throws ReflectiveOperationException {
        if (message instanceof MicroRaftRegister.Request(int id, MicroRaftRegister.Operation operation)) {
            boolean reads = operation instanceof MicroRaftRegister.Read;
            CompletableFuture<Ordered<Integer>> answer = reads ? query(operation) : raft.replicate(operation);
            answer.whenComplete((result, failure) -> {
                // After any other failure a write's outcome is unknown, and the client is left to time out.
                if (failure == null || reads || failure instanceof NotLeaderException) {
                    node.send(from, new MicroRaftRegister.Reply(id, failure == null ? result.getResult() : null));
                }
            });
        } else {
            raft.handle((RaftMessage) message);
        }
    }

    @SuppressWarnings("unchecked")
    private CompletableFuture<Ordered<Integer>> query(Object read) throws ReflectiveOperationException {
        return (CompletableFuture<Ordered<Integer>>)
                (QUERY.getParameterCount() == 3
                        ? QUERY.invoke(raft, read, QueryPolicy.LINEARIZABLE, 0L)
                        : QUERY.invoke(raft, read, QueryPolicy.LINEARIZABLE, Optional.empty(), Optional.empty()));
    }

    private void report(RaftNodeReport report) {
        if (report.getReason() == RaftNodeReport.RaftNodeReportReason.ROLE_CHANGE
                && report.getRole() == RaftRole.LEADER) {
            node.note("leads term " + report.getTerm().getTerm());
        }
    }

    private final class NodeExecutor implements RaftNodeExecutor {
        @Override
        public void execute(Runnable task) {
            node.executor().execute(task);
        }

        @Override
        public void submit(Runnable task) {
            node.executor().execute(task);
        }

        @Override
        public void schedule(Runnable task, long delay, TimeUnit unit) {
            node.executor().schedule(task, delay, unit);
        }
    }

    private final class NodeTransport implements Transport {
        @Override
        public void send(RaftEndpoint target, RaftMessage message) {
            node.send(((Endpoint) target).address(), message);
        }

        @Override
        public boolean isReachable(RaftEndpoint endpoint) {
            return true;
        }
    }

    private final class Register implements StateMachine {
        int value;
        long applied;
        boolean installed;

        @Override
        public Object runOperation(long commitIndex, Object operation) {
            applied = commitIndex;
            if (operation instanceof MicroRaftRegister.Write write) {
                value = write.value();
            }
            return value;
        }

        @Override
        public void takeSnapshot(long commitIndex, Consumer<Object> chunks) {
            node.note("takes a snapshot at " + commitIndex);
            chunks.accept(value);
        }

        @Override
        public void installSnapshot(long commitIndex, List<Object> chunks) {
            node.note("installs the snapshot at " + commitIndex);
            value = (Integer) chunks.getFirst();
            applied = commitIndex;
            installed = true;
        }

        @Override
        public Object getNewTermOperation() {
            return "new term";
        }
    }
}
