package dev.nudge.tools.explore.run;

import dev.nudge.explore.Fault;
import dev.nudge.tools.explore.fault.Hash;
import dev.nudge.tools.explore.fault.Injection;
import dev.nudge.tools.explore.node.Machine;
import dev.nudge.tools.explore.node.RunningNode;
import java.util.List;

/** Carries messages between the nodes of a run. */
public final class SimulatedNetwork {
    private final ClusterRun run;
    private final EventQueue queue;
    private final int nodes;
    private final long seed;
    private final long leastLatency;
    private final long latencyRange;

    /** By link, which is {@code from * nodes + to}. */
    private final long[] lastArrival;

    private final long[] cutUntil;
    private long messages;

    SimulatedNetwork(ClusterRun run, int nodes, long seed, long leastLatency, long mostLatency) {
        this.run = run;
        this.queue = run.queue();
        this.nodes = nodes;
        this.seed = seed;
        this.leastLatency = leastLatency;
        this.latencyRange = mostLatency - leastLatency + 1;
        this.lastArrival = new long[nodes * nodes];
        this.cutUntil = new long[nodes * nodes];
    }

    /** Sends a message, unless the sender crashes first. */
    public void send(Machine sender, int to, Object message) {
        if (to < 0 || to >= nodes) {
            throw new IllegalArgumentException("no node has address " + to + "; they run from 0 to " + (nodes - 1));
        }
        Injection injection = run.injector().beforeSend(sender, to, message);
        messages++;
        int from = sender.address();
        int link = from * nodes + to;
        int sent = run.log().add(LogEntry.Kind.SEND, from, to, -1, message);
        // A callback cannot be stopped halfway, so a pause that begins in it holds back what it goes on to send.
        long departure = Math.max(queue.now(), sender.pausedUntil());
        Fault fault = injection == null ? null : injection.fault();
        if (fault == Fault.DROP || departure < cutUntil[link]) {
            run.log().add(LogEntry.Kind.LOSS, from, to, sent, message);
            return;
        }
        long arrival = departure + leastLatency + Hash.below(Hash.of(seed, link, departure), latencyRange);
        arrival = Math.max(arrival, lastArrival[link]);
        long late =
                injection == null ? arrival : Math.max(arrival, run.injector().endOf(injection, arrival));
        if (fault != Fault.REORDER) {
            lastArrival[link] = fault == Fault.DELAY ? late : arrival;
        }
        if (fault == Fault.DUPLICATE) {
            queue.add(arrival, new Arrival(from, to, message, sent));
        }
        queue.add(late, new Arrival(from, to, message, sent));
    }

    /** Loses all messages from some nodes to some others, those on their way included, until a time. */
    void cut(List<Integer> senders, List<Integer> receivers, long until) {
        for (int from : senders) {
            for (int to : receivers) {
                cutUntil[from * nodes + to] = Math.max(cutUntil[from * nodes + to], until);
            }
        }
    }

    long messages() {
        return messages;
    }

    private final class Arrival extends EventQueue.Event implements Machine.Work {
        private final int from;
        private final int to;
        private final Object message;
        private final int sent;

        Arrival(int from, int to, Object message, int sent) {
            this.from = from;
            this.to = to;
            this.message = message;
            this.sent = sent;
        }

        @Override
        protected void happen() {
            Machine receiver = run.machine(to);
            if (receiver.isUp() && queue.now() >= cutUntil[from * nodes + to]) {
                receiver.perform(this);
            } else {
                run.log().add(LogEntry.Kind.LOSS, from, to, sent, message);
            }
        }

        @Override
        public void doOn(RunningNode node) throws Exception {
            run.log().add(LogEntry.Kind.RECEIVE, from, to, sent, message);
            run.injector().handling(message);
            node.deliver(from, message);
        }
    }
}
