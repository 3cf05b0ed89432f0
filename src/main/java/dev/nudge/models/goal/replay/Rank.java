package dev.nudge.models.goal.replay;

import dev.nudge.Context;
import dev.nudge.InputException;
import dev.nudge.models.goal.schedule.OperationGraph;
import dev.nudge.models.goal.schedule.Program;

/** One running rank: it performs its {@link ReadyItems} in order, and matches messages to receives. */
final class Rank {
    private static final long NEVER = Long.MAX_VALUE;
    private static final long BEFORE_THE_START = -1;

    // Which of an operation's dependents to release. A calc holds its own CPU, so it may release those that need that
    // CPU as it starts. The others must wait for its end.
    private static final int NONE = 0;
    private static final int STARTED = 1;
    private static final int OWN_CPU = 2;
    private static final int OTHER_CPUS = 4;
    private static final int COMPLETED = OWN_CPU | OTHER_CPUS;

    private final int id;
    private final Program program;
    private final ReadyItems ready = new ReadyItems();
    private final MatchQueue receives;
    private final MatchQueue messages;

    private final Replay replay;
    private final Machine machine;
    private final OperationGraph graph;

    /** By {@linkplain OperationGraph#join join}: how many operations it still waits for. */
    private final int[] waits;

    private int created;
    private int unfinished;
    private long timerAt = NEVER;

    Rank(Replay replay, int id) {
        this.replay = replay;
        this.machine = replay.machine;
        this.id = id;
        this.receives = new MatchQueue(true, replay.mostSearched);
        this.messages = new MatchQueue(false, replay.mostSearched);
        this.program = replay.program(id);
        this.graph = program.graph();
        this.waits = graph.newJoinCounters();
        this.unfinished = graph.operationCount();
        for (int root : graph.roots()) {
            release(root, 0, BEFORE_THE_START);
        }
    }

    long finish() {
        return ready.lastCpuFree();
    }

    RankState state() {
        return new RankState(id, program, receives, messages, isFinished());
    }

    private boolean isFinished() {
        return unfinished == 0;
    }

    /** Takes note of a message, or of the answer to a rendezvous. */
    void announce(boolean ack, long due, long createdAt, long creator, int op) {
        OperationGraph from = replay.graph(ItemQueue.rankOf(creator));
        ItemQueue queue =
                ack ? ready.queue(ItemQueue.ACK, 0, 0) : ready.queue(ItemQueue.ARRIVAL, from.cpu(op), from.nic(op));
        queue.add(due, createdAt, creator, op);
    }

    /**
     * Does all that is certain to come next, and sets a timer for the rest. {@code announced} is the creator of the message
     * that has just been announced, or {@link ItemQueue#NO_CREATOR}.
     */
    void advance(Context pe, long announced) {
        long now = pe.now();
        if (replay.runsAhead && now < timerAt && timerAt <= ready.cpuFree(0)) {
            // The CPU is busy until a timer that is already set, which will then find more to do at once.
            return;
        }
        for (ItemQueue first = ready.first(); first != null; first = ready.first()) {
            long time = ready.startOf(first);
            if (time > now && !(replay.runsAhead && precedesAllToCome(first, time, now, announced))) {
                wakeAt(pe, replay.runsAhead ? firstEffectOf(first, time) : time);
                return;
            }
            perform(pe, first, time);
        }
        if (isFinished()) {
            wakeAt(pe, finish());
        }
    }

    /**
     * A message that is still to be announced is due after now, needs the one CPU, and was created after the last one
     * announced. An item that wins even against that need not wait for the engine's clock, which saves half the events.
     */
    private boolean precedesAllToCome(ItemQueue queue, long time, long now, long announced) {
        long soonest = Math.max(now + 1, ready.cpuFree(0));
        return time < soonest
                || (time == soonest && queue.isCreatedNoLaterThan(now + 1 - machine.messageDelay(), announced));
    }

    /** A calc that is all there is to do can be performed when it ends, since nothing is sent before then. */
    private long firstEffectOf(ItemQueue queue, long time) {
        long length = queue.type == OperationGraph.CALC && ready.hasOnly(queue) ? program.length(queue.operation()) : 0;
        return length < NEVER - time ? time + length : time;
    }

    private void wakeAt(Context pe, long time) {
        if (time != NEVER && time > pe.now() && (time < timerAt || timerAt <= pe.now())) {
            timerAt = time;
            pe.timer(time - pe.now(), 0L);
        }
    }

    /**
     * Performs a queue's first item, and releases the dependents that waited for it.
     *
     * <p>This is one method of over 325 bytes of bytecode so that HotSpot compiles it once. A shorter one is also inlined
     * into its callers, and compiled again with each of them, on a core that a worker needs.
     */
    private void perform(Context pe, ItemQueue queue, long time) {
        int creator = queue.creatingRank();
        int op = queue.take();
        int released;
        try {
            released = switch (queue.type) {
                case OperationGraph.CALC -> calculate(op, queue, time);
                case OperationGraph.SEND -> send(pe, op, queue, time);
                case OperationGraph.RECV -> post(pe, op);
                case ItemQueue.ARRIVAL -> {
                    op = handleArrival(pe, creator, op, queue, time);
                    yield op == MatchQueue.NONE ? NONE : COMPLETED;
                }
                case ItemQueue.ACK -> {
                    ready.occupy(ready.queue(OperationGraph.SEND, graph.cpu(op), graph.nic(op)), time, time);
                    yield COMPLETED;
                }
                default -> OTHER_CPUS;
            };
        } catch (ArithmeticException overflow) {
            Program owner = queue.type == ItemQueue.ARRIVAL ? replay.program(creator) : program;
            throw new InputException(owner.describe(op) + " would end after the longest time", overflow);
        }
        if (released == NONE) {
            return;
        }
        // Every operation releases the dependents on its own CPU exactly once.
        if ((released & OWN_CPU) != 0) {
            unfinished--;
        }
        // Dependents are created in the order of the edges.
        for (int edge = op + OperationGraph.EDGES, end = graph.next(op); edge < end; edge++) {
            int dependent = graph.dependent(edge);
            int awaited = graph.waitsOnlyForStart(edge)
                    ? STARTED
                    : graph.cpu(dependent) == graph.cpu(op) ? OWN_CPU : OTHER_CPUS;
            int join = graph.join(dependent);
            if ((awaited & released) != 0 && (join == OperationGraph.NO_JOIN || --waits[join] == 0)) {
                release(dependent, time, time);
            }
        }
    }

    private int calculate(int op, ItemQueue queue, long time) {
        long end = Math.addExact(time, program.length(op));
        ready.occupy(queue, end, 0);
        if (graph.cpus() > 1 && end > time) {
            ready.queue(ItemQueue.ENDING, queue.cpu, 0).add(end, time, ItemQueue.creator(id, created++), op);
            return STARTED | OWN_CPU;
        }
        return STARTED | COMPLETED;
    }

    private int send(Context pe, int op, ItemQueue queue, long time) {
        long size = graph.size(op);
        ready.occupy(queue, machine.cpuFreeAfterSend(time, size), machine.nicFreeAfter(time, size));
        replay.sendMessage(pe, time, program.peer(op), created++, op);
        return size <= machine.eagerLimit() ? STARTED | COMPLETED : STARTED;
    }

    private int post(Context pe, int op) {
        int source = program.peer(op);
        long tag = graph.tag(op);
        long message = messages.take(source, tag);
        if (message == MatchQueue.NONE) {
            receives.add(source, tag, op);
            return STARTED;
        }
        answer(pe, MatchQueue.sourceOf(message), MatchQueue.operationOf(message));
        return STARTED | COMPLETED;
    }

    /** Returns the receive that the message matches, or {@link MatchQueue#NONE}. */
    private int handleArrival(Context pe, int sender, int op, ItemQueue queue, long time) {
        OperationGraph from = replay.graph(sender);
        long size = from.size(op);
        long tag = from.tag(op);
        ready.occupy(queue, machine.cpuFreeAfterArrival(time, size), machine.nicFreeAfter(time, size));
        long receive = receives.take(sender, tag);
        if (receive == MatchQueue.NONE) {
            messages.add(sender, tag, op);
            return MatchQueue.NONE;
        }
        answer(pe, sender, op);
        return MatchQueue.operationOf(receive);
    }

    /** Tells the sender of a rendezvous that it is matched. */
    private void answer(Context pe, int sender, int send) {
        if (replay.isRendezvous(sender, send)) {
            replay.sendAck(pe, sender, created++, send);
        }
    }

    private void release(int op, long time, long createdAt) {
        int kind = graph.kind(op);
        int cpu = graph.cpu(op);
        ItemQueue queue = ready.queue(kind, cpu, kind == OperationGraph.SEND ? graph.nic(op) : 0);
        queue.add(Math.max(time, ready.cpuFree(cpu)), createdAt, ItemQueue.creator(id, created++), op);
    }
}
