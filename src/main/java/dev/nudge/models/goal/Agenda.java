package dev.nudge.models.goal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A rank's CPUs and NICs, and the items that wait for them. */
final class Agenda {
    // Each index names these resources. The first is never busy, and stands in where a lane needs none.
    private static final int NOTHING = 0;
    private static final int CPU = 1;
    private static final int SENDING_NIC = 2;
    private static final int RECEIVING_NIC = 3;
    private static final int RESOURCES = 4;

    /** When each resource is next free. */
    private long[] free = new long[RESOURCES];

    /** It starts with the lanes of CPU 0 and NIC 0, by type, which so lie together in memory and need no search. */
    private Lane[] lanes = {
        open(Script.SEND, 0, 0), open(Script.RECV, 0, 0), open(Script.CALC, 0, 0), open(Lane.ARRIVAL, 0, 0)
    };

    Lane lane(int type, int cpu, int nic) {
        return (cpu | nic) == 0 && type <= Lane.ARRIVAL ? lanes[type] : rareLane(type, cpu, nic);
    }

    /** The lane whose first item comes next, if any has one. */
    @Nullable
    Lane first() {
        Lane first = null;
        long earliest = Long.MAX_VALUE;
        for (Lane lane : lanes) {
            if (!lane.isEmpty()) {
                long time = startOf(lane);
                if (first == null || time < earliest || (time == earliest && lane.winsTieWith(first))) {
                    first = lane;
                    earliest = time;
                }
            }
        }
        return first;
    }

    /** When a lane's first item can start, as things stand. */
    long startOf(Lane lane) {
        return Math.max(lane.due(), Math.max(free[lane.cpuSlot], free[lane.nicSlot]));
    }

    boolean hasOnly(Lane only) {
        for (Lane lane : lanes) {
            if (lane != only && !lane.isEmpty()) {
                return false;
            }
        }
        return true;
    }

    /** Keeps what a lane needs busy until at least these times. */
    void occupy(Lane lane, long cpuUntil, long nicUntil) {
        free[lane.cpuSlot] = Math.max(free[lane.cpuSlot], cpuUntil);
        free[lane.nicSlot] = Math.max(free[lane.nicSlot], nicUntil);
    }

    /** For a CPU that has a lane. */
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

    private Lane rareLane(int type, int cpu, int nic) {
        for (Lane lane : lanes) {
            if (lane.type == type && lane.cpu == cpu && lane.nic == nic) {
                return lane;
            }
        }
        free = Arrays.copyOf(free, Math.max(free.length, (Math.max(cpu, nic) + 1) * RESOURCES));
        lanes = Arrays.copyOf(lanes, lanes.length + 1);
        lanes[lanes.length - 1] = open(type, cpu, nic);
        return lanes[lanes.length - 1];
    }

    private static Lane open(int type, int cpu, int nic) {
        int cpuSlot = cpu * RESOURCES + CPU;
        return switch (type) {
            case Script.SEND -> new Lane(type, cpu, nic, cpuSlot, nic * RESOURCES + SENDING_NIC);
            case Lane.ARRIVAL -> new Lane(type, cpu, nic, cpuSlot, nic * RESOURCES + RECEIVING_NIC);
            case Script.CALC -> new Lane(type, cpu, nic, cpuSlot, NOTHING);
            default -> new Lane(type, cpu, nic, NOTHING, NOTHING);
        };
    }
}
