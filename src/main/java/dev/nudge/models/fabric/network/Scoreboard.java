package dev.nudge.models.fabric.network;

import java.util.Arrays;

/** What a sender knows of each packet from the first that is unacknowledged to the last that it has sent. */
final class Scoreboard {
    // An entry is the time of the latest sending, then how often the packet has been sent, up to 3, then its state.
    private static final int STATE = 3;
    private static final int ACKED = 0;
    private static final int IN_FLIGHT = 1;
    private static final int LOST = 2;
    private static final int SENDS_SHIFT = 2;
    private static final int MOST_SENDS = 3;
    private static final int TIME_SHIFT = 4;

    /** Rings, by sequence number. */
    private long[] entries = new long[2];

    private char[] paths = new char[2];

    private int first;
    private int end;
    private int lost;

    /** No packet before this is lost. */
    private int firstLost;

    int first() {
        return first;
    }

    /** The number of the next new packet. */
    int end() {
        return end;
    }

    boolean hasLost() {
        return lost > 0;
    }

    /** The packet to send next: the first that is lost, or else a new one. */
    int next() {
        if (lost == 0) {
            return end;
        }
        while (state(firstLost) != LOST) {
            firstLost++;
        }
        return firstLost;
    }

    /** Records the sending of the {@link #next} packet. */
    void sent(int sequence, long now, int path) {
        int sends = 1;
        if (sequence < end) {
            lost--;
            sends = Math.min(MOST_SENDS, sends(sequence) + 1);
        } else {
            if (end - first == entries.length) {
                grow();
            }
            end++;
        }
        entries[slot(sequence)] = now << TIME_SHIFT | (long) sends << SENDS_SHIFT | IN_FLIGHT;
        paths[slot(sequence)] = (char) path;
    }

    boolean isInFlight(int sequence) {
        return state(sequence) == IN_FLIGHT;
    }

    long sentAt(int sequence) {
        return entries[slot(sequence)] >>> TIME_SHIFT;
    }

    int sends(int sequence) {
        return (int) (entries[slot(sequence)] >> SENDS_SHIFT) & MOST_SENDS;
    }

    int path(int sequence) {
        return paths[slot(sequence)];
    }

    /** For a packet in flight. */
    void lose(int sequence) {
        entries[slot(sequence)] += LOST - IN_FLIGHT;
        firstLost = lost++ == 0 ? sequence : Math.min(firstLost, sequence);
    }

    /** Returns whether the packet had been given up as lost. */
    boolean acknowledge(int sequence) {
        int state = state(sequence);
        if (state != ACKED) {
            entries[slot(sequence)] = ACKED;
            lost -= state == LOST ? 1 : 0;
        }
        return state == LOST;
    }

    /** Forgets the first packet, which is acknowledged. */
    void removeFirst() {
        first++;
    }

    private int state(int sequence) {
        return sequence < first || sequence >= end ? ACKED : (int) entries[slot(sequence)] & STATE;
    }

    private int slot(int sequence) {
        return sequence & (entries.length - 1);
    }

    private void grow() {
        // Each entry belongs at its old slot or one old length later, so it is put in both.
        int length = entries.length;
        entries = Arrays.copyOf(entries, 2 * length);
        paths = Arrays.copyOf(paths, 2 * length);
        System.arraycopy(entries, 0, entries, length, length);
        System.arraycopy(paths, 0, paths, length, length);
    }
}
