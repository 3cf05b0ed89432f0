import static java.time.Duration.ofMillis;

import dev.nudge.Parameters;
import dev.nudge.explore.Cluster;
import dev.nudge.explore.ClusterScenario;
import dev.nudge.explore.Fault;
import dev.nudge.explore.Node;
import dev.nudge.explore.Role;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Two-phase commit with presumed abort: a transaction of which the coordinator has no record has aborted. With {@code
 * bug=true}, a participant sends its vote before it has synced it.
 */
public final class TwoPhaseCommit implements ClusterScenario {
    record Prepare(long id) {}

    record Vote(long id, boolean yes) {}

    record Decision(long id, boolean commit) {}

    record Done(long id) {}

    /** Asks for a decision that has not come. */
    record Inquiry(long id) {}

    @Override
    public void describe(Cluster cluster, Parameters parameters) {
        boolean bug = parameters.flag("bug", false);
        cluster.survives(Fault.values());
        Role coordinator = cluster.role("coordinator", 1);
        Role participants = cluster.role("participant", 3);
        Outcomes outcomes = new Outcomes();
        Participant[] latest = new Participant[participants.size()];

        coordinator.runs(node -> new Coordinator(node, participants, outcomes).run());
        participants.runs(node -> latest[node.index()] = new Participant(node, coordinator.address(0), outcomes, bug));

        cluster.sometimes("a transaction commits", () -> outcomes.commits > 0);
        cluster.sometimes("a transaction aborts", () -> outcomes.byId.size() > outcomes.commits);
        for (int i = 0; i < latest.length; i++) {
            int index = i;
            cluster.eventually("participant " + i + " is in no doubt", () -> latest[index].inDoubt.isEmpty());
        }
    }

    /** What any node has decided. Only the checks read it. */
    static final class Outcomes {
        final Map<Long, Boolean> byId = new HashMap<>();
        int commits;

        void add(Node node, long id, boolean commit) {
            Boolean earlier = byId.putIfAbsent(id, commit);
            commits += earlier == null && commit ? 1 : 0;
            node.always("all nodes decide alike", earlier == null || earlier == commit);
        }
    }

    static final class Coordinator {
        private final Node node;
        private final Role participants;
        private final Outcomes outcomes;
        private final Set<Long> committed;
        private final Map<Long, BitSet> yesVotes = new TreeMap<>();
        private final Map<Long, BitSet> unconfirmed = new TreeMap<>();
        private long nextId;

        Coordinator(Node node, Role participants, Outcomes outcomes) {
            this.node = node;
            this.participants = participants;
            this.outcomes = outcomes;
            committed = new TreeSet<>(node.disk().read("committed", Long.class));
        }

        void run() throws Exception {
            // Each start takes a range of ids of its own.
            node.disk().append("starts", true);
            node.disk().sync();
            nextId = 1000L * node.disk().read("starts", Boolean.class).size();
            node.onMessage(this::handle);
            committed.forEach(this::announceCommit);
            node.repeat(ofMillis(100), _ -> begin(nextId++));
        }

        private void begin(long id) {
            node.note("begins " + id);
            yesVotes.put(id, new BitSet());
            broadcast(new Prepare(id));
            node.after(ofMillis(50), () -> decide(id, false));
        }

        private void handle(int from, Object message) {
            if (message instanceof Vote(long id, boolean yes) && yesVotes.containsKey(id)) {
                yesVotes.get(id).set(from, yes);
                if (!yes || yesVotes.get(id).cardinality() == participants.size()) {
                    decide(id, yes);
                }
            } else if (message instanceof Inquiry(long id) && !yesVotes.containsKey(id)) {
                node.send(from, new Decision(id, committed.contains(id)));
            } else if (message instanceof Done(long id) && unconfirmed.containsKey(id)) {
                unconfirmed.get(id).set(from);
            }
        }

        private void decide(long id, boolean commit) {
            if (yesVotes.remove(id) == null) {
                return;
            }
            if (commit) {
                node.disk().append("committed", id);
                node.disk().sync();
                committed.add(id);
            }
            node.note((commit ? "commits " : "aborts ") + id);
            outcomes.add(node, id, commit);
            if (commit) {
                announceCommit(id);
            } else {
                broadcast(new Decision(id, false));
            }
        }

        /** Repeats until every participant has confirmed. */
        private void announceCommit(long id) {
            if (unconfirmed.computeIfAbsent(id, _ -> new BitSet()).cardinality() < participants.size()) {
                broadcast(new Decision(id, true));
                node.after(ofMillis(50), () -> announceCommit(id));
            }
        }

        private void broadcast(Object message) {
            for (int i = 0; i < participants.size(); i++) {
                node.send(participants.address(i), message);
            }
        }
    }

    static final class Participant {
        private final Node node;
        private final int coordinator;
        private final Outcomes outcomes;
        private final boolean bug;
        private final Map<Long, Boolean> votes = new HashMap<>();
        final Set<Long> inDoubt = new TreeSet<>();

        Participant(Node node, int coordinator, Outcomes outcomes, boolean bug) {
            this.node = node;
            this.coordinator = coordinator;
            this.outcomes = outcomes;
            this.bug = bug;
            node.disk().read("log", Object.class).forEach(this::apply);
            node.onMessage(this::handle);
            inquire();
        }

        private void handle(int from, Object message) {
            if (message instanceof Prepare(long id) && !votes.containsKey(id)) {
                vote(new Vote(id, !node.rarely("refuse")));
            } else if (message instanceof Decision(long id, boolean commit)) {
                // Without a record of its vote, it has undone the transaction's work, and cannot commit.
                outcomes.add(node, id, commit && votes.getOrDefault(id, false));
                log(message);
                node.send(from, new Done(id));
            }
        }

        private void vote(Vote vote) {
            log(vote);
            if (bug) {
                node.send(coordinator, vote);
                node.disk().sync();
            } else {
                node.disk().sync();
                node.send(coordinator, vote);
            }
        }

        private void log(Object record) {
            node.disk().append("log", record);
            apply(record);
        }

        private void apply(Object record) {
            if (record instanceof Vote(long id, boolean yes)) {
                votes.put(id, yes);
                if (yes) {
                    inDoubt.add(id);
                }
            } else {
                inDoubt.remove(((Decision) record).id());
            }
        }

        private void inquire() {
            inDoubt.forEach(id -> node.send(coordinator, new Inquiry(id)));
            node.after(ofMillis(70), this::inquire);
        }
    }
}
