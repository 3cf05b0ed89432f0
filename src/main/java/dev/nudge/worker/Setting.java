package dev.nudge.worker;

import dev.nudge.Protocol;
import java.util.Locale;

/** A way to run that the tuner can try. */
record Setting(int workers, Protocol protocol) {
    @Override
    public String toString() {
        String name = protocol.name().toLowerCase(Locale.ROOT).replace('_', '-');
        return workers == 1 ? "1 worker" : workers + " workers under " + name;
    }
}
