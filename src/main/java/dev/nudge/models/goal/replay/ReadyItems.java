package dev.nudge.models.goal.replay;

import dev.nudge.models.goal.schedule.OperationGraph;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A rank's items that wait only for a CPU or a NIC, and the times at which those are free. */
final class ReadyItems {
    // Each index names these resources. The first is never busy, and stands in where a queue needs none.
    private static final int NOTHING = 0;
    private static final int CPU = 1;
    private static final int SENDING_NIC = 2;
    private static final int RECEIVING_NIC = 3;
    private static final int RESOURCES = 4;

    /** When each resource is next free. */
    private long[] free = new long[RESOURCES];

    /** It starts with the queues of CPU 0 and NIC 0, by type, which so lie together in memory and need no search. */
    private ItemQueue[] queues = {
        newQueue(OperationGraph.SEND, 0, 0),
        newQueue(OperationGraph.RECV, 0, 0),
        newQueue(OperationGraph.CALC, 0, 0),
        newQueue(ItemQueue.ARRIVAL, 0, 0)
    };

    ItemQueue queue(int type, int cpu, int nic) {
        return (cpu | nic) == 0 && type <= ItemQueue.ARRIVAL ? queues[type] : otherQueue(type, cpu, nic);
    }

    /** The queue whose first item comes next, if any has one. */
    @Nullable
    ItemQueue first() {
        ItemQueue first = null;
        long earliest = Long.MAX_VALUE;
        for (ItemQueue queue : queues) {
            if (!queue.isEmpty()) {
                long time = startOf(queue);
                if (first == null || time < earliest || (time == earliest && queue.winsTieWith(first))) {
                    first = queue;
                    earliest = time;
                }
            }
        }
        return first;
    }

    /** When a queue's first item can start, as things stand. */
    long startOf(ItemQueue queue) {
        return Math.max(queue.due(), Math.max(free[queue.cpuSlot], free[queue.nicSlot]));
    }

    boolean hasOnly(ItemQueue only) {
        for (ItemQueue queue : queues) {
            if (queue != only && !queue.isEmpty()) {
                return false;
            }
        }
        return true;
    }

    /** Keeps what a queue needs busy until at least these times. */
    void occupy(ItemQueue queue, long cpuUntil, long nicUntil) {
        free[queue.cpuSlot] = Math.max(free[queue.cpuSlot], cpuUntil);
        free[queue.nicSlot] = Math.max(free[queue.nicSlot], nicUntil);
    }

    /** For a CPU that has a queue. */
    long cpuFree(int cpu) {
        return free[cpu * RESOURCES + CPU];
    }

    long lastCpuFree() {
        long last = 0;
        for (int cpu = 0; cpu < free.length / RESOURCES; cpu++) {
            last = Math.max(last, cpuFree(cpu));
        }
        return last;
    }

    private ItemQueue otherQueue(int type, int cpu, int nic) {
        for (ItemQueue queue : queues) {
            if (queue.type == type && queue.cpu == cpu && queue.nic == nic) {
                return queue;
            }
        }
        free = Arrays.copyOf(free, Math.max(free.length, (Math.max(cpu, nic) + 1) * RESOURCES));
        queues = Arrays.copyOf(queues, queues.length + 1);
        queues[queues.length - 1] = newQueue(type, cpu, nic);
        return queues[queues.length - 1];
    }

    private static ItemQueue newQueue(int type, int cpu, int nic) {
        int cpuSlot = cpu * RESOURCES + CPU;
        return switch (type) {
            case OperationGraph.SEND -> new ItemQueue(type, cpu, nic, cpuSlot, nic * RESOURCES + SENDING_NIC);
            case ItemQueue.ARRIVAL -> new ItemQueue(type, cpu, nic, cpuSlot, nic * RESOURCES + RECEIVING_NIC);
            case OperationGraph.CALC -> new ItemQueue(type, cpu, nic, cpuSlot, NOTHING);
            default -> new ItemQueue(type, cpu, nic, NOTHING, NOTHING);
        };
    }
}
