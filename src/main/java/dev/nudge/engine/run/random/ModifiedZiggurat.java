package dev.nudge.engine.run.random;

import java.util.random.RandomGenerator;

/**
 * Normal and exponential values by McFarland's modified ziggurat, over {@link Layers}. It uses its random bits as JDK 25 does,
 * since stored results were drawn there. Each table is computed when it is first needed.
 */
final class ModifiedZiggurat {
    private static final class Normal {
        static final Layers LAYERS = Layers.ofNormal();
        static final double[] WIDTH = LAYERS.x;
    }

    private static final class Exponential {
        static final Layers LAYERS = Layers.ofExponential();
    }

    private ModifiedZiggurat() {}

    static double normal(RandomGenerator random) {
        long bits = random.nextLong();
        int layer = (int) bits & (Layers.SLOTS - 1);
        return layer < Normal.WIDTH.length - 1
                ? Normal.WIDTH[layer] * (double) bits
                : normalOutsideLayers(bits, random);
    }

    static double exponential(RandomGenerator random) {
        return exponential(Double.POSITIVE_INFINITY, random);
    }

    private static double normalOutsideLayers(long bits, RandomGenerator random) {
        int part = Normal.LAYERS.leftOver.draw(random.nextLong());
        double size = part == 0 ? normalTail(random) : Normal.LAYERS.inOverhang(part, bits & Long.MAX_VALUE, random);
        return bits < 0 ? -size : size;
    }

    /** Marsaglia's method (1964). */
    private static double normalTail(RandomGenerator random) {
        double start = Normal.LAYERS.tailStart();
        while (true) {
            double beyond = 1 / start * exponential(random);
            double needed = 0.5 * beyond * beyond;
            if (exponential(needed, random) >= needed) {
                return start + beyond;
            }
        }
    }

    /** The tail is the whole distribution again, moved along. It stops drawing once the value is known to be {@code enough}. */
    private static double exponential(double enough, RandomGenerator random) {
        Layers layers = Exponential.LAYERS;
        for (int tails = 0; tails <= enough / layers.tailStart(); tails++) {
            long bits = random.nextLong();
            int layer = (int) bits & (Layers.SLOTS - 1);
            double value;
            if (layer < layers.x.length - 1) {
                value = layers.x[layer] * (double) (bits >>> 1);
            } else {
                int part = layers.leftOver.draw(random.nextLong());
                if (part == 0) {
                    continue;
                }
                value = layers.inOverhang(part, bits >>> 1, random);
            }
            return tails == 0 ? value : Math.fma(tails, layers.tailStart(), value);
        }
        return enough;
    }
}
