package dev.nudge.models.goal;

import dev.nudge.Context;
import dev.nudge.InputException;

/** One rank at work: it performs the items of its {@link Agenda} in order, and matches messages to receives. */
final class Rank {
    private static final long NEVER = Long.MAX_VALUE;
    private static final long BEFORE_THE_START = -1;

    // Which of an operation's dependents to release. A calc holds its own CPU, so it may release those that need that
    // CPU as it starts. The others must wait for its end.
    private static final int STARTED = 1;
    private static final int OWN_CPU = 2;
    private static final int OTHER_CPUS = 4;
    private static final int COMPLETED = OWN_CPU | OTHER_CPUS;

    final int id;
    final Program program;
    private final Agenda agenda = new Agenda();
    final Unmatched receives = new Unmatched(true);
    final Unmatched messages = new Unmatched(false);

    private final Cluster cluster;
    private final Machine machine;
    private final Script script;

    /** By {@linkplain Script#join join}: how many operations it still waits for. */
    private final int[] waits;

    private int created;
    private int unfinished;
    private long timerAt = NEVER;

    Rank(Cluster cluster, int id) {
        this.cluster = cluster;
        this.machine = cluster.machine;
        this.id = id;
        this.program = cluster.program(id);
        this.script = program.script();
        this.waits = script.outline.joins().clone();
        this.unfinished = script.operationCount();
        for (int root : script.outline.roots()) {
            release(root, 0, BEFORE_THE_START);
        }
    }

    long finish() {
        return agenda.lastCpuFree();
    }

    boolean isFinished() {
        return unfinished == 0;
    }

    /** Takes note of a message, or of the answer to a rendezvous. */
    void announce(boolean ack, long due, long createdAt, long creator, int op) {
        Script from = cluster.script(Lane.rankOf(creator));
        Lane lane = ack ? agenda.lane(Lane.ACK, 0, 0) : agenda.lane(Lane.ARRIVAL, from.cpu(op), from.nic(op));
        lane.add(due, createdAt, creator, op);
    }

    /**
     * Does all that is certain to come next, and sets a timer for the rest. {@code announced} is the creator of the message
     * that has just been announced, or {@link Lane#NOBODY}.
     */
    void advance(Context pe, long announced) {
        long now = pe.now();
        if (cluster.foresees && now < timerAt && timerAt <= agenda.cpuFree(0)) {
            // The CPU is busy until a timer that is already set, which will then find more to do at once.
            return;
        }
        for (Lane first = agenda.first(); first != null; first = agenda.first()) {
            long time = agenda.startOf(first);
            if (time > now && !(cluster.foresees && precedesAllToCome(first, time, now, announced))) {
                wakeAt(pe, cluster.foresees ? firstEffectOf(first, time) : time);
                return;
            }
            perform(pe, first, time);
        }
        if (isFinished()) {
            wakeAt(pe, finish());
        }
    }

    /**
     * A message that is still to be announced is due after now, needs the one CPU, and is younger than the last one
     * announced. An item that wins even against that need not wait for the engine's clock, which saves half the events.
     */
    private boolean precedesAllToCome(Lane lane, long time, long now, long announced) {
        long soonest = Math.max(now + 1, agenda.cpuFree(0));
        return time < soonest || (time == soonest && lane.isNoYoungerThan(now + 1 - machine.flight(), announced));
    }

    /** A calc that is all there is to do can be started in hindsight, since nothing is sent before it ends. */
    private long firstEffectOf(Lane lane, long time) {
        long length = lane.type == Script.CALC && agenda.hasOnly(lane) ? program.length(lane.operation()) : 0;
        return length < NEVER - time ? time + length : time;
    }

    private void wakeAt(Context pe, long time) {
        if (time != NEVER && time > pe.now() && (time < timerAt || timerAt <= pe.now())) {
            timerAt = time;
            pe.timer(time - pe.now(), 0L);
        }
    }

    private void perform(Context pe, Lane lane, long time) {
        int creator = lane.creatingRank();
        int op = lane.take();
        try {
            switch (lane.type) {
                case Script.CALC -> calculate(op, lane, time);
                case Script.SEND -> send(pe, op, lane, time);
                case Script.RECV -> post(pe, op, time);
                case Lane.ARRIVAL -> handleArrival(pe, creator, op, lane, time);
                case Lane.ACK -> endRendezvous(op, time);
                default -> notifyDependents(op, OTHER_CPUS, time);
            }
        } catch (ArithmeticException overflow) {
            Program owner = lane.type == Lane.ARRIVAL ? cluster.program(creator) : program;
            throw new InputException(owner.describe(op) + " would end after the longest time", overflow);
        }
    }

    private void calculate(int op, Lane lane, long time) {
        long end = Math.addExact(time, program.length(op));
        agenda.occupy(lane, end, 0);
        boolean endsLater = script.cpus > 1 && end > time;
        if (endsLater) {
            agenda.lane(Lane.ENDING, lane.cpu, 0).add(end, time, Lane.creator(id, created++), op);
        }
        complete(op, STARTED | (endsLater ? OWN_CPU : COMPLETED), time);
    }

    private void send(Context pe, int op, Lane lane, long time) {
        long size = script.size(op);
        agenda.occupy(lane, machine.cpuFreeAfterSend(time, size), machine.nicFreeAfter(time, size));
        cluster.sendMessage(pe, time, program.peer(op), created++, op);
        if (size <= machine.eagerLimit()) {
            complete(op, STARTED | COMPLETED, time);
        } else {
            notifyDependents(op, STARTED, time);
        }
    }

    private void post(Context pe, int op, long time) {
        int source = program.peer(op);
        long message = messages.take(source, script.tag(op));
        if (message == Unmatched.NONE) {
            receives.add(source, script.tag(op), op);
            notifyDependents(op, STARTED, time);
        } else {
            answer(pe, (int) (message >> 32), (int) message);
            complete(op, STARTED | COMPLETED, time);
        }
    }

    private void handleArrival(Context pe, int sender, int op, Lane lane, long time) {
        Script from = cluster.script(sender);
        long size = from.size(op);
        agenda.occupy(lane, machine.cpuFreeAfterArrival(time, size), machine.nicFreeAfter(time, size));
        long receive = receives.take(sender, from.tag(op));
        if (receive == Unmatched.NONE) {
            messages.add(sender, from.tag(op), (long) sender << 32 | op);
        } else {
            answer(pe, sender, op);
            complete((int) receive, COMPLETED, time);
        }
    }

    /** Tells the sender of a rendezvous that it is matched. */
    private void answer(Context pe, int sender, int send) {
        if (cluster.isRendezvous(sender, send)) {
            cluster.sendAck(pe, sender, created++, send);
        }
    }

    private void endRendezvous(int op, long time) {
        agenda.occupy(agenda.lane(Script.SEND, script.cpu(op), script.nic(op)), time, time);
        complete(op, COMPLETED, time);
    }

    private void complete(int op, int dependents, long time) {
        unfinished--;
        notifyDependents(op, dependents, time);
    }

    /** An item calls this once at most, so what it releases is created in the order of the edges. */
    private void notifyDependents(int op, int which, long time) {
        for (int edge = op + Script.EDGES, end = script.next(op); edge < end; edge++) {
            int dependent = script.dependent(edge);
            int awaited = script.waitsOnlyForStart(edge)
                    ? STARTED
                    : script.cpu(dependent) == script.cpu(op) ? OWN_CPU : OTHER_CPUS;
            int join = script.join(dependent);
            if ((awaited & which) != 0 && (join == Script.NO_JOIN || --waits[join] == 0)) {
                release(dependent, time, time);
            }
        }
    }

    private void release(int op, long time, long createdAt) {
        int kind = script.kind(op);
        int cpu = script.cpu(op);
        Lane lane = agenda.lane(kind, cpu, kind == Script.SEND ? script.nic(op) : 0);
        lane.add(Math.max(time, agenda.cpuFree(cpu)), createdAt, Lane.creator(id, created++), op);
    }
}
