package dev.nudge.models.fabric.network;

import dev.nudge.Context;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A host or a switch: one PE. */
sealed interface Node permits Host, Switch {
    long NEVER = Long.MAX_VALUE;

    void start(Context pe);

    /** A packet that is a bare header has no body. */
    void onPacket(Context pe, long header, @Nullable Packet body);

    void onTimer(Context pe, long value);

    /** Those of the links that leave it, by port. */
    List<Load> loads();
}
