package dev.nudge.models.goal;

import dev.nudge.Context;
import dev.nudge.InputException;
import java.util.Arrays;

/** One rank at work: its CPUs and NICs, the items that wait for them, and its matching. */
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
    final Unmatched receives = new Unmatched(true);
    final Unmatched messages = new Unmatched(false);

    /** By {@linkplain Program#join join}: how many operations it still waits for. */
    private final int[] waits;

    private final Cluster cluster;
    private final Machine machine;
    private final long[] sendNicFree;
    private long[] receiveNicFree = new long[1];
    private long[] cpuFree;
    private Lane[] lanes = {};
    private long[] released = new long[8];
    private int releasedCount;
    private int created;
    private int unfinished;
    private long timerAt = NEVER;

    Rank(Cluster cluster, int id) {
        this.cluster = cluster;
        this.machine = cluster.machine;
        this.id = id;
        this.program = cluster.program(id);
        this.waits = program.outline.joins().clone();
        this.cpuFree = new long[program.cpus];
        this.sendNicFree = new long[program.nics];
        this.unfinished = program.size();
        for (int root : program.outline.roots()) {
            release(root);
        }
        createReleased(0, BEFORE_THE_START);
    }

    long finish() {
        return Arrays.stream(cpuFree).max().orElse(0);
    }

    boolean isFinished() {
        return unfinished == 0;
    }

    /** Takes note of a message, or of the answer to a rendezvous. */
    void announce(boolean ack, long due, long createdAt, int sender, int count, int op) {
        Lane lane = ack ? lane(Lane.ACK, 0, 0) : arrivalLane(cluster.program(sender), op);
        lane.add(due, createdAt, sender, count, op);
    }

    /** Does all that is due, and sets a timer for what comes next. */
    void advance(Context pe) {
        long now = pe.now();
        while (true) {
            Lane first = null;
            long due = NEVER;
            for (Lane lane : lanes) {
                if (!lane.isEmpty()) {
                    long time = dueIn(lane);
                    if (first == null || time < due || (time == due && lane.winsTieWith(first))) {
                        first = lane;
                        due = time;
                    }
                }
            }
            if (first == null || due > now) {
                wakeAt(pe, first == null && isFinished() ? finish() : due);
                return;
            }
            perform(pe, first, now);
            createReleased(now, now);
        }
    }

    /** The sender's operation is seldom in the cache, so it is not read when there is no choice. */
    private Lane arrivalLane(Program from, int op) {
        return lane(Lane.ARRIVAL, from.cpus == 1 ? 0 : from.cpu(op), from.nics == 1 ? 0 : from.nic(op));
    }

    private void wakeAt(Context pe, long time) {
        if (time != NEVER && time > pe.now() && (time < timerAt || timerAt <= pe.now())) {
            timerAt = time;
            pe.timer(time - pe.now(), 0L);
        }
    }

    private long dueIn(Lane lane) {
        return switch (lane.type) {
            case Program.CALC -> Math.max(lane.due(), cpuFree[lane.cpu]);
            case Program.SEND -> Math.max(lane.due(), Math.max(cpuFree[lane.cpu], sendNicFree[lane.nic]));
            case Lane.ARRIVAL -> Math.max(lane.due(), Math.max(cpuFree[lane.cpu], receiveNicFree[lane.nic]));
            default -> lane.due();
        };
    }

    private void perform(Context pe, Lane lane, long now) {
        int creator = lane.creator();
        int op = lane.take();
        try {
            switch (lane.type) {
                case Program.CALC -> calculate(op, lane.cpu, now);
                case Program.SEND -> send(pe, op, lane, now);
                case Program.RECV -> post(pe, op);
                case Lane.ARRIVAL -> handleArrival(pe, creator, op, lane, now);
                case Lane.ACK -> endRendezvous(op, now);
                default -> notifyDependents(op, OTHER_CPUS);
            }
        } catch (ArithmeticException overflow) {
            Program owner = lane.type == Lane.ARRIVAL ? cluster.program(creator) : program;
            throw new InputException(owner.describe(op) + " would end after the longest time", overflow);
        }
    }

    private void calculate(int op, int cpu, long now) {
        cpuFree[cpu] = Math.addExact(now, program.amount(op));
        boolean endsLater = program.cpus > 1 && cpuFree[cpu] > now;
        complete(op, STARTED | (endsLater ? OWN_CPU : COMPLETED));
        if (endsLater) {
            lane(Lane.ENDING, cpu, 0).add(cpuFree[cpu], now, id, created++, op);
        }
    }

    private void send(Context pe, int op, Lane lane, long now) {
        long size = program.amount(op);
        cpuFree[lane.cpu] = machine.cpuFreeAfterSend(now, size);
        sendNicFree[lane.nic] = machine.nicFreeAfter(now, size);
        cluster.sendMessage(pe, program.peer(op), created++, op);
        if (size <= machine.eagerLimit()) {
            complete(op, STARTED | COMPLETED);
        } else {
            notifyDependents(op, STARTED);
        }
    }

    private void post(Context pe, int op) {
        notifyDependents(op, STARTED);
        long message = messages.take(program.peer(op), program.tag(op));
        if (message == Unmatched.NONE) {
            receives.add(program.peer(op), program.tag(op), op);
        } else {
            match(pe, op, (int) (message >> 32), (int) message);
        }
    }

    private void handleArrival(Context pe, int sender, int op, Lane lane, long now) {
        Program from = cluster.program(sender);
        cpuFree[lane.cpu] = machine.cpuFreeAfterArrival(now, from.amount(op));
        receiveNicFree[lane.nic] = machine.nicFreeAfter(now, from.amount(op));
        long receive = receives.take(sender, from.tag(op));
        if (receive == Unmatched.NONE) {
            messages.add(sender, from.tag(op), (long) sender << 32 | op);
        } else {
            match(pe, (int) receive, sender, op);
        }
    }

    private void match(Context pe, int receive, int sender, int send) {
        if (cluster.isRendezvous(sender, send)) {
            cluster.sendAck(pe, sender, created++, send);
        }
        complete(receive, COMPLETED);
    }

    private void endRendezvous(int op, long now) {
        cpuFree[program.cpu(op)] = Math.max(cpuFree[program.cpu(op)], now);
        sendNicFree[program.nic(op)] = Math.max(sendNicFree[program.nic(op)], now);
        complete(op, COMPLETED);
    }

    private void complete(int op, int dependents) {
        unfinished--;
        notifyDependents(op, dependents);
    }

    private void notifyDependents(int op, int which) {
        for (int edge = op + Program.EDGES, end = program.next(op); edge < end; edge++) {
            int dependent = program.dependent(edge);
            int awaited = program.waitsOnlyForStart(edge)
                    ? STARTED
                    : program.cpus == 1 || program.cpu(dependent) == program.cpu(op) ? OWN_CPU : OTHER_CPUS;
            int join = program.join(dependent);
            if ((awaited & which) != 0 && (join == Program.NO_JOIN || --waits[join] == 0)) {
                release(dependent);
            }
        }
    }

    private void release(int op) {
        if (releasedCount == released.length) {
            released = Arrays.copyOf(released, 2 * releasedCount);
        }
        released[releasedCount++] = (long) program.kind(op) << 32 | op;
    }

    /** Creates the operations released together: sends, then receives, then calcs, each in the order of the file. */
    private void createReleased(long now, long createdAt) {
        if (releasedCount > 1) {
            Arrays.sort(released, 0, releasedCount);
        }
        for (int i = 0; i < releasedCount; i++) {
            int op = (int) released[i];
            int kind = program.kind(op);
            int cpu = program.cpu(op);
            lane(kind, cpu, kind == Program.SEND ? program.nic(op) : 0)
                    .add(Math.max(now, cpuFree[cpu]), createdAt, id, created++, op);
        }
        releasedCount = 0;
    }

    private Lane lane(int type, int cpu, int nic) {
        for (Lane lane : lanes) {
            if (lane.type == type && lane.cpu == cpu && lane.nic == nic) {
                return lane;
            }
        }
        // A message names the CPU and NIC that handle it, which the rank's own operations may never use.
        cpuFree = Arrays.copyOf(cpuFree, Math.max(cpuFree.length, cpu + 1));
        receiveNicFree = Arrays.copyOf(receiveNicFree, Math.max(receiveNicFree.length, nic + 1));
        lanes = Arrays.copyOf(lanes, lanes.length + 1);
        lanes[lanes.length - 1] = new Lane(type, cpu, nic);
        return lanes[lanes.length - 1];
    }
}
