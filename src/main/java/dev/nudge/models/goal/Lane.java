package dev.nudge.models.goal;

import java.util.Arrays;

/**
 * A rank's items of one type that need the same CPU and NIC. They are added in the order that breaks ties, and all wait
 * for the same resources, so only the first can be next: a busy resource never causes a search or a reordering.
 */
final class Lane {
    /** Types beyond the kinds of operation: a message has come, a rendezvous is answered, a calc's time is up. */
    static final int ARRIVAL = 3;

    static final int ACK = 4;
    static final int ENDING = 5;

    private static final int DUE = 0;
    private static final int CREATED = 1;
    private static final int CREATOR = 2;
    private static final int OPERATION = 3;
    private static final int WORDS = 4;

    final int type;
    final int cpu;
    final int nic;

    private long[] items = new long[4 * WORDS];
    private int head;
    private int tail;

    Lane(int type, int cpu, int nic) {
        this.type = type;
        this.cpu = cpu;
        this.nic = nic;
    }

    boolean isEmpty() {
        return head == tail;
    }

    /** Adds the item that a rank created as its {@code count}th. An arrival's operation is the sender's. */
    void add(long due, long created, int rank, int count, int op) {
        if (tail == items.length) {
            int length = tail - head;
            items = Arrays.copyOfRange(items, head, head + Math.max(4 * WORDS, 2 * length));
            head = 0;
            tail = length;
        }
        items[tail + DUE] = due;
        items[tail + CREATED] = created;
        items[tail + CREATOR] = (long) rank << 32 | count;
        items[tail + OPERATION] = op;
        tail += WORDS;
    }

    long due() {
        return items[head + DUE];
    }

    int creator() {
        return (int) (items[head + CREATOR] >> 32);
    }

    boolean winsTieWith(Lane other) {
        long created = items[head + CREATED];
        long otherCreated = other.items[other.head + CREATED];
        return created != otherCreated
                ? created < otherCreated
                : items[head + CREATOR] < other.items[other.head + CREATOR];
    }

    /** Removes the first item, and returns its operation. */
    int take() {
        int op = (int) items[head + OPERATION];
        head += WORDS;
        if (head == tail) {
            head = 0;
            tail = 0;
        }
        return op;
    }
}
