package dev.nudge.engine.tuner;

import dev.nudge.engine.platform.Cores;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.run.settings.Threshold;

/** How many cores the tuner and the warm-up take the machine to have. */
public final class CoreCount {
    /** Drawn small, it makes a small machine take the paths of one with up to four times the cores. */
    private static final Threshold PERCENT_PER_WORKER = new Threshold("percent of a core per worker", 100, 25);

    private CoreCount() {}

    public static int in(Settings settings) {
        return Cores.usable() * 100 / PERCENT_PER_WORKER.intIn(settings);
    }
}
