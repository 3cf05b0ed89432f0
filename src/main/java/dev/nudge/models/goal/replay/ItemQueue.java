package dev.nudge.models.goal.replay;

/**
 * An item is a step that a rank has to take: an operation whose dependencies are met, or one of the types below.
 *
 * <p>This holds a rank's items of one type that need the same CPU and NIC. They are added in the order that breaks ties, and all wait
 * for the same resources, so only the first can be next: a busy resource never causes a search or a reordering.
 */
final class ItemQueue {
    /** Types beyond the kinds of operation: a message has come, a rendezvous is answered, a calc's time is up. */
    static final int ARRIVAL = 3;

    static final int ACK = 4;
    static final int ENDING = 5;

    /** Before every {@linkplain #creator creator}. */
    static final long NO_CREATOR = -1;

    private static final int DUE = 0;
    private static final int CREATED = 1;
    private static final int CREATOR = 2;
    private static final int OPERATION = 3;
    private static final int WORDS = 4;
    private static final int NONE = -1;
    private static final long[] NO_ITEMS = {};

    final int type;
    final int cpu;
    final int nic;

    /** Where {@link ReadyItems} keeps the times at which what it needs is free. */
    final int cpuSlot;

    final int nicSlot;

    /** The first item is in fields, since every step of a rank looks at the first of every queue. */
    private long due;

    private long created;
    private long creator;
    private int operation = NONE;

    private long[] rest = NO_ITEMS;
    private int head;
    private int tail;

    ItemQueue(int type, int cpu, int nic, int cpuSlot, int nicSlot) {
        this.type = type;
        this.cpu = cpu;
        this.nic = nic;
        this.cpuSlot = cpuSlot;
        this.nicSlot = nicSlot;
    }

    boolean isEmpty() {
        return operation == NONE;
    }

    /** Names the item that a rank created as its {@code count}th, by a number that breaks ties. */
    static long creator(int rank, int count) {
        return (long) rank << 32 | count;
    }

    static int rankOf(long creator) {
        return (int) (creator >> 32);
    }

    /** Adds an item. An arrival's operation is the sender's. */
    void add(long dueAt, long createdAt, long by, int op) {
        if (isEmpty()) {
            putFirst(dueAt, createdAt, by, op);
            return;
        }
        if (tail == rest.length) {
            makeRoom();
        }
        rest[tail + DUE] = dueAt;
        rest[tail + CREATED] = createdAt;
        rest[tail + CREATOR] = by;
        rest[tail + OPERATION] = op;
        tail += WORDS;
    }

    long due() {
        return due;
    }

    int operation() {
        return operation;
    }

    int creatingRank() {
        return rankOf(creator);
    }

    boolean winsTieWith(ItemQueue other) {
        return isCreatedNoLaterThan(other.created, other.creator);
    }

    boolean isCreatedNoLaterThan(long createdAt, long by) {
        return created != createdAt ? created < createdAt : creator <= by;
    }

    /** Removes the first item, and returns its operation. */
    int take() {
        int op = operation;
        if (head == tail) {
            operation = NONE;
            head = 0;
            tail = 0;
        } else {
            putFirst(rest[head + DUE], rest[head + CREATED], rest[head + CREATOR], (int) rest[head + OPERATION]);
            head += WORDS;
        }
        return op;
    }

    private void putFirst(long dueAt, long createdAt, long by, int op) {
        due = dueAt;
        created = createdAt;
        creator = by;
        operation = op;
    }

    private void makeRoom() {
        int length = tail - head;
        long[] target = head > 0 && head >= length ? rest : new long[Math.max(3 * WORDS, 2 * rest.length)];
        System.arraycopy(rest, head, target, 0, length);
        rest = target;
        head = 0;
        tail = length;
    }
}
