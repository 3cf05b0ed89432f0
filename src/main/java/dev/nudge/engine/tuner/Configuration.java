package dev.nudge.engine.tuner;

import dev.nudge.Protocol;
import dev.nudge.text.Keywords;

/** A way to run that the tuner can try. */
public record Configuration(int workers, Protocol protocol) {
    Configuration withWorkers(int count) {
        return new Configuration(count, protocol);
    }

    @Override
    public String toString() {
        String name = Keywords.of(protocol);
        return workers == 1 ? "1 worker" : workers + " workers under " + name;
    }
}
