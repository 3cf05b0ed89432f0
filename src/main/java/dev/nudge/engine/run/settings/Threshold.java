package dev.nudge.engine.run.settings;

import java.util.SplittableRandom;

/**
 * A size, count or time at which the engine changes to another code path. It affects speed and never the result. The soak
 * and {@code verify} draw it small, so that small models take the paths that only large ones would.
 *
 * <pre>{@code
 * private static final Threshold MOST_EXAMINED = new Threshold("links examined", 1024, 0);
 *
 * mostExamined = MOST_EXAMINED.intIn(settings);
 * }</pre>
 *
 * @param name distinct from every other threshold's, since it seeds the draw
 * @param usual the value in an undisturbed run
 * @param least the least value with which the code is still correct
 */
public record Threshold(String name, long usual, long least) {
    /** The value for a run. It is the same at every call. */
    public long in(Settings settings) {
        Disturbance disturbance = settings.disturbance();
        if (disturbance.smallThresholds() == 0) {
            return usual;
        }
        SplittableRandom random = new SplittableRandom(31 * disturbance.seed() + name.hashCode());
        if (random.nextDouble() >= disturbance.smallThresholds()) {
            return usual;
        }
        // Skewed towards the least even in the logarithm, so that most values are within reach of a tiny model.
        double exponent = 1 - Math.sqrt(random.nextDouble());
        return least + (long) Math.pow(usual - least + 1.0, exponent) - 1;
    }

    public int intIn(Settings settings) {
        return Math.toIntExact(in(settings));
    }
}
