import static java.time.Duration.ofMillis;

import dev.nudge.Parameters;
import dev.nudge.explore.Cluster;
import dev.nudge.explore.ClusterScenario;
import dev.nudge.explore.Fault;
import dev.nudge.explore.Node;
import dev.nudge.explore.Role;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Raft's elections and log replication (Ongaro and Ousterhout, 2014). With {@code bug=true}, a leader commits an entry of
 * an earlier term by counting its replicas, which Figure 8 of the paper shows to be unsafe.
 */
public final class Raft implements ClusterScenario {
    private static final int HEARTBEAT_MILLIS = 15;
    private static final int ELECTION_MILLIS = 50;
    private static final int BATCH = 4;

    record Entry(int term, int command) {}

    record Command(int command) {}

    sealed interface Rpc {
        int term();
    }

    record RequestVote(int term, int logSize, int lastTerm) implements Rpc {}

    record Vote(int term, boolean granted) implements Rpc {}

    /** The entries follow the first {@code after} of the log, the last of which has {@code afterTerm}. */
    record Append(int term, int after, int afterTerm, List<Entry> entries, int commit) implements Rpc {}

    /** If {@code ok}, the logs match up to {@code size}. Otherwise that is where to try next. */
    record Appended(int term, boolean ok, int size) implements Rpc {}

    record Ballot(int term, int votedFor) {}

    /** What has happened anywhere. Only the checks read it. */
    static final class Observed {
        final List<Entry> committed = new ArrayList<>();
        final BitSet termsWithLeader = new BitSet();
        boolean overwrite;
        int committedBeforeHealing;
    }

    @Override
    public void describe(Cluster cluster, Parameters parameters) {
        boolean bug = parameters.flag("bug", false);
        cluster.survives(Fault.values());
        cluster.periods(ofMillis(1500), ofMillis(1000));
        Role servers = cluster.role("server", parameters.integer("servers", 3, 1, 9));
        Observed observed = new Observed();
        Server[] latest = new Server[servers.size()];

        servers.runs(node -> latest[node.index()] = new Server(node, servers.size(), observed, bug));
        cluster.role("client", 1)
                .exemptFrom(Fault.values())
                .runs(node -> node.repeat(ofMillis(40), random -> {
                    Command command = new Command(random.nextInt(1000));
                    for (int i = 0; i < servers.size(); i++) {
                        node.send(servers.address(i), command);
                    }
                    if (!cluster.isHealed()) {
                        observed.committedBeforeHealing = observed.committed.size();
                    }
                }));

        cluster.invariant("a majority has the last committed entry", () -> {
            int size = observed.committed.size();
            int holders = 0;
            for (int i = 0; i < latest.length; i++) {
                holders += size == 0 || !servers.isUp(i) || latest[i].has(size, observed.committed.getLast()) ? 1 : 0;
            }
            return holders > latest.length / 2;
        });
        cluster.sometimes("a follower's entries are overwritten", () -> observed.overwrite);
        cluster.eventually(
                "every server commits a new entry",
                () -> Arrays.stream(latest).allMatch(server -> server.commit > observed.committedBeforeHealing));
    }

    /** The servers are declared first, so their addresses are their indexes. */
    static final class Server {
        private final Node node;
        private final int servers;
        private final Observed observed;
        private final boolean bug;
        private final List<Entry> log;
        private final BitSet votes = new BitSet();
        private final int[] next;
        private final int[] match;
        private Ballot ballot;
        private boolean leads;
        private int commit;
        private long electionTime;

        Server(Node node, int servers, Observed observed, boolean bug) {
            this.node = node;
            this.servers = servers;
            this.observed = observed;
            this.bug = bug;
            next = new int[servers];
            match = new int[servers];
            log = new ArrayList<>(node.disk().read("log", Entry.class));
            ballot = node.disk().read("ballot", Ballot.class).stream().findAny().orElse(new Ballot(0, -1));
            node.onMessage(this::handle);
            putOffElection();
            node.after(ofMillis(node.random().nextInt(HEARTBEAT_MILLIS)), this::tick);
        }

        boolean has(int position, Entry entry) {
            return log.size() >= position && log.get(position - 1).equals(entry);
        }

        private void tick() {
            if (leads) {
                replicate();
            } else if (node.clock().millis() >= electionTime) {
                standForElection();
            }
            node.after(ofMillis(HEARTBEAT_MILLIS), this::tick);
        }

        private void handle(int from, Object message) {
            if (message instanceof Rpc rpc && rpc.term() > ballot.term()) {
                setBallot(rpc.term(), -1);
            }
            switch (message) {
                case Command(int command) when leads -> accept(command);
                case RequestVote request -> node.send(from, new Vote(ballot.term(), grantsVote(from, request)));
                case Vote(int term, boolean granted) when granted && isCandidateIn(term) -> countVote(from);
                case Append append -> node.send(from, append(append));
                case Appended reply when leads && reply.term() == ballot.term() -> appended(from, reply);
                default -> {}
            }
        }

        private void standForElection() {
            setBallot(ballot.term() + 1, node.index());
            putOffElection();
            for (int peer = 0; peer < servers; peer++) {
                if (peer != node.index()) {
                    node.send(peer, new RequestVote(ballot.term(), log.size(), termAt(log.size())));
                }
            }
            countVote(node.index());
        }

        private boolean grantsVote(int candidate, RequestVote request) {
            int lastTerm = termAt(log.size());
            boolean upToDate = request.lastTerm() > lastTerm
                    || (request.lastTerm() == lastTerm && request.logSize() >= log.size());
            if (request.term() == ballot.term() && ballot.votedFor() == -1 && upToDate) {
                setBallot(ballot.term(), candidate);
                putOffElection();
            }
            return request.term() == ballot.term() && ballot.votedFor() == candidate;
        }

        /** A restart ends a candidacy, though copies of its votes may still arrive. */
        private boolean isCandidateIn(int term) {
            return term == ballot.term() && votes.get(node.index());
        }

        private void countVote(int voter) {
            votes.set(voter);
            if (!leads && votes.cardinality() > servers / 2) {
                leads = true;
                node.note("leads term " + ballot.term() + " with " + log.size() + " entries");
                node.always("a term has one leader", !observed.termsWithLeader.get(ballot.term()));
                observed.termsWithLeader.set(ballot.term());
                Arrays.fill(next, log.size());
                Arrays.fill(match, 0);
                replicate();
            }
        }

        private void accept(int command) {
            add(new Entry(ballot.term(), command));
            node.disk().sync();
            node.note("appends entry " + log.size() + " in term " + ballot.term());
            replicate();
        }

        private void replicate() {
            for (int peer = 0; peer < servers; peer++) {
                if (peer != node.index()) {
                    sendEntries(peer);
                }
            }
            advanceCommit();
        }

        private void sendEntries(int peer) {
            List<Entry> entries = List.copyOf(log.subList(next[peer], Math.min(log.size(), next[peer] + BATCH)));
            node.send(peer, new Append(ballot.term(), next[peer], termAt(next[peer]), entries, commit));
        }

        private Appended append(Append request) {
            if (request.term() < ballot.term()) {
                return new Appended(ballot.term(), false, 0);
            }
            putOffElection();
            if (request.after() > log.size() || termAt(request.after()) != request.afterTerm()) {
                return new Appended(ballot.term(), false, Math.min(log.size(), request.after() - 1));
            }
            int size = request.after();
            for (Entry entry : request.entries()) {
                if (size < log.size() && log.get(size).term() != entry.term()) {
                    node.note("drops its entries from " + (size + 1) + " on");
                    observed.overwrite = true;
                    log.subList(size, log.size()).clear();
                    node.disk().truncate("log", size);
                }
                if (size++ == log.size()) {
                    add(entry);
                }
            }
            if (!request.entries().isEmpty()) {
                node.disk().sync();
            }
            commitUpTo(Math.min(request.commit(), size));
            return new Appended(ballot.term(), true, size);
        }

        private void appended(int peer, Appended reply) {
            int tried = next[peer];
            if (reply.ok()) {
                match[peer] = Math.max(match[peer], reply.size());
                next[peer] = Math.max(tried, match[peer]);
                advanceCommit();
            } else {
                next[peer] = Math.max(match[peer], Math.min(tried, reply.size()));
            }
            if (next[peer] != tried && next[peer] < log.size()) {
                sendEntries(peer);
            }
        }

        private void advanceCommit() {
            match[node.index()] = log.size();
            int[] sorted = match.clone();
            Arrays.sort(sorted);
            int onMajority = sorted[(servers - 1) / 2];
            if (onMajority > commit && (bug || termAt(onMajority) == ballot.term())) {
                node.note("commits entry " + onMajority + ", of term " + termAt(onMajority));
                commitUpTo(onMajority);
            }
        }

        private void commitUpTo(int size) {
            for (; commit < size; commit++) {
                if (commit == observed.committed.size()) {
                    observed.committed.add(log.get(commit));
                }
                node.always("all servers commit the same entries", has(commit + 1, observed.committed.get(commit)));
            }
        }

        private void add(Entry entry) {
            log.add(entry);
            node.disk().append("log", entry);
        }

        private void setBallot(int term, int votedFor) {
            if (term > ballot.term()) {
                leads = false;
                votes.clear();
            }
            ballot = new Ballot(term, votedFor);
            node.disk().write("ballot", ballot);
            node.disk().sync();
        }

        private void putOffElection() {
            electionTime =
                    node.clock().millis() + ELECTION_MILLIS + node.random().nextInt(ELECTION_MILLIS);
        }

        private int termAt(int position) {
            return position == 0 ? 0 : log.get(position - 1).term();
        }
    }
}
