package dev.nudge.models.fabric.traffic;

import dev.nudge.DeadlockException;
import dev.nudge.models.fabric.network.Workload;
import dev.nudge.models.fabric.traffic.Matrix.Connection;
import dev.nudge.models.fabric.traffic.Matrix.Trigger;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agrona.collections.IntArrayQueue;

/**
 * The triggers of one run. Hosts share no state, so each that waits for a trigger has a <em>listener</em> of its own, which
 * is told of every activation and counts them.
 */
final class Triggers {
    private static final int MOST_NAMED = 12;

    private final Matrix matrix;

    /** The flows that wait, sorted by trigger, then by host, then as in the file. A listener's flows lie together. */
    private final int[] waiting;

    /** By flow: the activation at which it starts. */
    private final int[] needed;

    /** By trigger, its first listener, and by listener, its first place in {@link #waiting}. Each has an end mark. */
    private final int[] firstListener;

    private final int[] firstWaiting;

    /** By listener: its activations so far, and how many of its flows have started. Only its own host uses them. */
    private final int[] activations;

    private final int[] started;

    /** Throws if any flow would wait for ever. */
    Triggers(Matrix matrix) {
        this.matrix = matrix;
        List<Connection> flows = matrix.connections();
        needed = new int[flows.size()];
        int[] flowsOf = new int[matrix.triggers().size()];
        for (int flow = 0; flow < needed.length; flow++) {
            int index = flows.get(flow).trigger();
            if (index != Matrix.NONE) {
                Trigger trigger = matrix.triggers().get(index);
                needed[flow] = trigger.multishot() ? ++flowsOf[index] : trigger.count();
            }
        }
        waiting = IntStream.range(0, needed.length)
                .filter(flow -> needed[flow] > 0)
                .boxed()
                .sorted(Comparator.comparingLong(this::listenerKey))
                .mapToInt(flow -> flow)
                .toArray();
        firstWaiting = IntStream.rangeClosed(0, waiting.length)
                .filter(at ->
                        at == 0 || at == waiting.length || listenerKey(waiting[at - 1]) != listenerKey(waiting[at]))
                .toArray();
        activations = new int[firstWaiting.length - 1];
        started = new int[activations.length];
        firstListener = new int[flowsOf.length + 1];
        for (int listener = 0; listener < activations.length; listener++) {
            firstListener[firstFlowOf(listener).trigger() + 1]++;
        }
        for (int trigger = 0; trigger < flowsOf.length; trigger++) {
            firstListener[trigger + 1] += firstListener[trigger];
        }
        requireAllStart();
    }

    /** Visits the listeners of a trigger, which may be {@link Matrix#NONE}. */
    void forEachListener(int trigger, IntConsumer visitor) {
        if (trigger != Matrix.NONE) {
            for (int listener = firstListener[trigger]; listener < firstListener[trigger + 1]; listener++) {
                visitor.accept(listener);
            }
        }
    }

    int hostOf(int listener) {
        return firstFlowOf(listener).source();
    }

    /** Counts an activation, and hands over the flows that it starts. */
    void activate(int listener, IntConsumer starter) {
        int count = ++activations[listener];
        int at = firstWaiting[listener] + started[listener];
        for (; at < firstWaiting[listener + 1] && needed[waiting[at]] <= count; at++) {
            started[listener]++;
            starter.accept(waiting[at]);
        }
    }

    private long listenerKey(int flow) {
        Connection connection = matrix.connections().get(flow);
        return (long) connection.trigger() << 32 | connection.source();
    }

    private Connection firstFlowOf(int listener) {
        return matrix.connections().get(waiting[firstWaiting[listener]]);
    }

    /** Every flow that starts also ends, unless it is endless, so a rehearsal without times shows which never would. */
    private void requireAllStart() {
        IntArrayQueue begun = new IntArrayQueue();
        IntStream.range(0, needed.length).filter(flow -> needed[flow] == 0).forEach(begun::addInt);
        while (!begun.isEmpty()) {
            Connection flow = matrix.connections().get(begun.pollInt());
            if (flow.bytes() != Workload.ENDLESS) {
                forEachListener(flow.onSent(), listener -> activate(listener, begun::addInt));
                forEachListener(flow.onReceived(), listener -> activate(listener, begun::addInt));
            }
        }
        List<String> stuck = IntStream.range(0, activations.length)
                .filter(listener -> firstWaiting[listener] + started[listener] < firstWaiting[listener + 1])
                .limit(MOST_NAMED + 1)
                .mapToObj(this::describe)
                .toList();
        if (!stuck.isEmpty()) {
            throw new DeadlockException(matrix.file() + " has triggers that can never fire:"
                    + stuck.stream().limit(MOST_NAMED).collect(Collectors.joining())
                    + (stuck.size() > MOST_NAMED ? "\n  and more" : ""));
        }
        Arrays.fill(activations, 0);
        Arrays.fill(started, 0);
    }

    private String describe(int listener) {
        int index = waiting[firstWaiting[listener] + started[listener]];
        Connection flow = matrix.connections().get(index);
        return "\n  flow " + flow.id() + " (" + flow.source() + "->" + flow.target() + ", line " + flow.line()
                + ") waits for activation " + needed[index] + " of trigger "
                + matrix.triggers().get(flow.trigger()).id() + ", which gets " + activations[listener];
    }
}
