package dev.nudge.models.goal.replay;

import dev.nudge.InputException;
import dev.nudge.models.fabric.network.FabricSettings;
import dev.nudge.models.fabric.network.Host;
import dev.nudge.models.fabric.network.Workload;
import dev.nudge.models.fabric.topology.Tier;
import dev.nudge.models.goal.schedule.OperationGraph;
import dev.nudge.models.goal.schedule.Program;
import java.util.Arrays;
import org.agrona.collections.IntArrayQueue;

/**
 * One rank on a fabric. Calcs and sends take their CPU in the order that they are released. A send holds it for no time,
 * and completes with its last acknowledgement. The messages to one peer go in order, and one
 * can be matched once all of it, and all those before it, have arrived.
 */
final class FabricRank implements Workload.Application {
    /** A timer's value is twice an operation, plus one of these. */
    private static final int START = 0;

    private static final int END = 1;

    private final FabricReplay replay;
    private final int id;
    private final Program program;
    private final OperationGraph graph;
    private final MatchQueue receives;
    private final MatchQueue messages;

    /** By {@linkplain OperationGraph#join join}: how many operations it still waits for. */
    private final int[] waits;

    /** Operations that wait for nothing more. Starting them from a queue keeps a long chain off the stack. */
    private final IntArrayQueue released = new IntArrayQueue();

    private final long[] cpuFreeAt;
    private int unfinished;
    private long finish;

    FabricRank(FabricReplay replay, int id) {
        this.replay = replay;
        this.id = id;
        program = replay.schedule.program(id);
        graph = program.graph();
        receives = new MatchQueue(true, replay.mostSearched);
        messages = new MatchQueue(false, replay.mostSearched);
        waits = graph.newJoinCounters();
        cpuFreeAt = new long[graph.cpus()];
        unfinished = graph.operationCount();
    }

    /** When it completed its last operation, or -1 if it has not. */
    long finish() {
        return unfinished == 0 ? finish : -1;
    }

    RankState state() {
        return new RankState(id, program, receives, messages, unfinished == 0);
    }

    @Override
    public void start(Host host) {
        Arrays.stream(graph.roots()).forEach(released::addInt);
        schedule(host);
    }

    @Override
    public void onSignal(Host host, long value) {
        if (value % 2 == START) {
            begin(host, (int) (value / 2));
        } else {
            complete(host, (int) (value / 2));
        }
        schedule(host);
    }

    @Override
    public void onSent(Host host, int flow) {
        complete(host, flow);
        schedule(host);
    }

    @Override
    public void onReceived(Host host, int source, int flow) {
        int sender = replay.rankOn(source);
        long tag = replay.schedule.program(sender).graph().tag(flow);
        long receive = receives.take(sender, tag);
        if (receive == MatchQueue.NONE) {
            messages.add(sender, tag, flow);
        } else {
            complete(host, MatchQueue.operationOf(receive));
            schedule(host);
        }
    }

    private void schedule(Host host) {
        while (!released.isEmpty()) {
            int op = released.pollInt();
            long start = graph.kind(op) == OperationGraph.RECV ? host.now() : reserveCpu(host.now(), op);
            if (start > host.now()) {
                host.timer(start - host.now(), 2L * op + START);
            } else {
                begin(host, op);
            }
        }
    }

    /** Returns when the operation can start. */
    private long reserveCpu(long now, int op) {
        long start = Math.max(now, cpuFreeAt[graph.cpu(op)]);
        long nanos = graph.kind(op) == OperationGraph.CALC ? program.length(op) : 0;
        if (nanos > (FabricSettings.LATEST_START - start) / Tier.PICOS_PER_NANO) {
            throw new InputException(program.describe(op) + " would end after the longest time on a fabric, 100,000 s");
        }
        cpuFreeAt[graph.cpu(op)] = start + nanos * Tier.PICOS_PER_NANO;
        return start;
    }

    private void begin(Host host, int op) {
        release(op, true);
        switch (graph.kind(op)) {
            case OperationGraph.SEND -> host.sendInOrder(op, replay.hostOf(program.peer(op)), graph.size(op));
            case OperationGraph.RECV -> {
                if (messages.take(program.peer(op), graph.tag(op)) == MatchQueue.NONE) {
                    receives.add(program.peer(op), graph.tag(op), op);
                } else {
                    complete(host, op);
                }
            }
            default -> {
                if (program.length(op) == 0) {
                    complete(host, op);
                } else {
                    host.timer(program.length(op) * Tier.PICOS_PER_NANO, 2L * op + END);
                }
            }
        }
    }

    private void complete(Host host, int op) {
        unfinished--;
        finish = host.now();
        release(op, false);
    }

    /** Tells the dependents that wait for an operation to start, or those that wait for it to complete. */
    private void release(int op, boolean onStart) {
        for (int edge = op + OperationGraph.EDGES; edge < graph.next(op); edge++) {
            int dependent = graph.dependent(edge);
            int join = graph.join(dependent);
            if (graph.waitsOnlyForStart(edge) == onStart && (join == OperationGraph.NO_JOIN || --waits[join] == 0)) {
                released.addInt(dependent);
            }
        }
    }
}
