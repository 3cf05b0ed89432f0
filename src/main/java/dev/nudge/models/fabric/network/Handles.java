package dev.nudge.models.fabric.network;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The short numbers that a host gives the flows that it receives, for their bare {@link Header}s. */
final class Handles {
    private @Nullable Receiver[] receivers = new Receiver[1];

    /** No handle before this is free. */
    private int firstFree;

    /** Returns {@link Packet#NO_HANDLE} if all are in use. */
    int open(Receiver receiver) {
        while (firstFree < receivers.length && receivers[firstFree] != null) {
            firstFree++;
        }
        if (firstFree == Header.HANDLES) {
            return Packet.NO_HANDLE;
        }
        if (firstFree == receivers.length) {
            receivers = Arrays.copyOf(receivers, 2 * firstFree);
        }
        receivers[firstFree] = receiver;
        return firstFree;
    }

    Receiver get(int handle) {
        return Objects.requireNonNull(receivers[handle]);
    }

    /** No bare header that names it may still be under way. */
    void close(int handle) {
        receivers[handle] = null;
        firstFree = Math.min(firstFree, handle);
    }
}
