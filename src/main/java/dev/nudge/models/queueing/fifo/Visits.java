package dev.nudge.models.queueing.fifo;

import java.util.Arrays;

/** The customers at one station, in flat arrays. A timer names a visit by its slot. */
final class Visits {
    private static final int ENTERED = 0;
    private static final int ARRIVED = 1;
    private static final int DEPARTS = 2;
    private static final int ROUTE = 3;

    /** A slot is a multiple of this and goes into the digest as the payload of a timer, so this must never change. */
    private static final int WORDS = 4;

    private static final int NONE = -1;

    private long[] slots = new long[4 * WORDS];
    private long[] waits = new long[4];
    private int used;

    /** The first of the free slots, each of which names the next. */
    private int free = NONE;

    int open(long entered, long arrived, long wait, long departs, int route) {
        int slot = free;
        if (slot != NONE) {
            free = (int) slots[slot];
        } else {
            if (used == slots.length) {
                slots = Arrays.copyOf(slots, 2 * used);
                waits = Arrays.copyOf(waits, 2 * waits.length);
            }
            slot = used;
            used += WORDS;
        }
        slots[slot + ENTERED] = entered;
        slots[slot + ARRIVED] = arrived;
        waits[slot / WORDS] = wait;
        slots[slot + DEPARTS] = departs;
        slots[slot + ROUTE] = route;
        return slot;
    }

    void close(int slot) {
        slots[slot] = free;
        free = slot;
    }

    /** When the customer came into the network. */
    long entered(int slot) {
        return slots[slot + ENTERED];
    }

    long arrived(int slot) {
        return slots[slot + ARRIVED];
    }

    long waits(int slot) {
        return waits[slot / WORDS];
    }

    long departs(int slot) {
        return slots[slot + DEPARTS];
    }

    int route(int slot) {
        return (int) slots[slot + ROUTE];
    }
}
