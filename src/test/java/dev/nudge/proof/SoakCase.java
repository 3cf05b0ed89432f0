package dev.nudge.proof;

import dev.nudge.Protocol;
import dev.nudge.Scenario;
import dev.nudge.engine.run.settings.Observer;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.tools.verify.Trials;
import java.util.SplittableRandom;

/**
 * A model of the soak. {@link #RUNS} runs in a row share it, and so share one run of the reference executor.
 *
 * @param dense whether it can run with jumps off in little time
 */
record SoakCase(Scenario model, boolean namedReadsOnly, boolean dense) {
    static final int RUNS = 4;

    /** The case for the runs from {@code RUNS * number} on. */
    static SoakCase numbered(long number) {
        SplittableRandom random = new SplittableRandom(~number);
        long seed = random.nextLong();
        int kind = random.nextInt(64);
        if (kind == 0) {
            return new SoakCase(new RandomMarket(seed), false, false);
        }
        if (kind <= 8) {
            boolean named = random.nextBoolean();
            return new SoakCase(new RandomPipeline(seed, named), named, random.nextBoolean());
        }
        if (kind <= 16) {
            return new SoakCase(new RandomLatencyCycle(seed), false, true);
        }
        if (kind <= 28) {
            return new SoakCase(new RandomSites(seed), false, true);
        }
        if (kind <= 35) {
            return new SoakCase(new RandomClusters(seed), false, true);
        }
        RandomModel model = new RandomModel(seed, random.nextInt(10) == 0);
        return new SoakCase(model, model.namedReadsOnly, model.traits.isDense());
    }

    Settings settings(long run) {
        Settings trial = Trials.settings(Settings.DEFAULTS, run);
        Protocol protocol = trial.protocol() == Protocol.DATA_DRIVEN ? Protocol.POKE : trial.protocol();
        Settings settings = trial.withProtocol(namedReadsOnly && run % RUNS == 0 ? Protocol.DATA_DRIVEN : protocol)
                .withJumps(!dense || run % 7 != 0);
        // An observer turns some of the kernel's fast paths off.
        return run % 13 == 0 ? settings.withObserver(new Observer() {}) : settings;
    }
}
