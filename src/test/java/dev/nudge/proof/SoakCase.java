package dev.nudge.proof;

import dev.nudge.Protocol;
import dev.nudge.Scenario;
import dev.nudge.engine.run.settings.Observer;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.proof.law.RandomLine;
import dev.nudge.proof.law.RandomNetwork;
import dev.nudge.proof.law.RandomShop;
import dev.nudge.proof.law.StopLaw;
import dev.nudge.tools.verify.Trials;
import java.util.SplittableRandom;

/**
 * A model of the soak. {@link #RUNS} runs in a row share it, and so share one run of the reference executor.
 *
 * @param dense whether it can run with jumps off in little time
 * @param laws throws if the reference executor breaks a law. They find faults in the code that both executors share
 */
record SoakCase(Scenario model, boolean namedReadsOnly, boolean dense, Runnable laws) {
    static final int RUNS = 4;

    SoakCase(Scenario model, boolean namedReadsOnly, boolean dense) {
        this(model, namedReadsOnly, dense, () -> {});
    }

    /** The case for the runs from {@code RUNS * number} on. */
    static SoakCase numbered(long number) {
        SplittableRandom random = new SplittableRandom(~number);
        long seed = random.nextLong();
        return switch ((int) (number % 16)) {
            case 0 -> {
                RandomNetwork network = new RandomNetwork(seed);
                yield new SoakCase(network.scenario(), false, false, network::checkLaws);
            }
            case 4 -> {
                RandomLine line = new RandomLine(seed);
                yield new SoakCase(line.scenario(), false, false, line::checkLaws);
            }
            case 8 -> {
                RandomShop shop = new RandomShop(seed);
                yield new SoakCase(shop, false, false, shop::checkLaws);
            }
            case 1, 5, 9, 13 -> ofEngine(random, seed).stoppedAtSomeCheck(random);
            default -> ofEngine(random, seed).underStopLaw();
        };
    }

    private static SoakCase ofEngine(SplittableRandom random, long seed) {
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

    private SoakCase stoppedAtSomeCheck(SplittableRandom random) {
        Scenario stopped = StopLaw.stoppingAtCheck(
                model, random.nextInt(1, 40), random.nextInt(1, random.nextBoolean() ? 8 : 250));
        return underStopLaw(stopped);
    }

    private SoakCase underStopLaw() {
        return underStopLaw(model);
    }

    /** This case with some variant of its model. */
    private SoakCase underStopLaw(Scenario variant) {
        boolean activitiesInHandlers = model instanceof RandomSites
                || (model instanceof RandomModel mixed
                        && mixed.traits.activities() > 0
                        && mixed.traits.handlerPercent() > 0);
        return new SoakCase(variant, namedReadsOnly, dense, () -> StopLaw.check(variant, activitiesInHandlers));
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
