package dev.nudge.engine.run.random;

import java.util.random.RandomGenerator;

/**
 * Marsaglia and Tsang's ziggurat for the exponential distribution. The JDK has one, but it is too large a method to be
 * inlined into a handler, and its values may change between releases, which would change digests.
 */
public final class Ziggurat {
    private static final int LAYERS = 256;
    private static final double TAIL = 7.69711747013105;
    private static final double LAYER_AREA = 3.949659822581557e-3;

    /** The right edge of each layer, widest first. The base is widened to stand for the tail as well. */
    private static final double[] EDGE = new double[LAYERS + 1];

    private static final double[] DENSITY = new double[LAYERS + 1];

    /** What scales 53 random bits to the width of each layer. */
    private static final double[] SCALE = new double[LAYERS];

    static {
        EDGE[0] = LAYER_AREA / StrictMath.exp(-TAIL);
        EDGE[1] = TAIL;
        for (int i = 1; i < LAYERS; i++) {
            DENSITY[i] = StrictMath.exp(-EDGE[i]);
            EDGE[i + 1] = i + 1 == LAYERS ? 0 : -StrictMath.log(LAYER_AREA / EDGE[i] + DENSITY[i]);
        }
        DENSITY[LAYERS] = 1;
        for (int i = 0; i < LAYERS; i++) {
            SCALE[i] = 0x1.0p-53 * EDGE[i];
        }
    }

    private Ziggurat() {}

    public static double exponential(RandomGenerator random) {
        long bits = random.nextLong();
        int layer = (int) bits & (LAYERS - 1);
        double x = (bits >>> 11) * SCALE[layer];
        return x < EDGE[layer + 1] ? x : atTheEdge(random, layer, x);
    }

    private static double atTheEdge(RandomGenerator random, int layer, double x) {
        if (layer == 0) {
            return TAIL + exponential(random);
        }
        double top = DENSITY[layer + 1];
        double y = DENSITY[layer] + random.nextDouble() * (top - DENSITY[layer]);
        // The curve lies between the first two Taylor polynomials at the layer's corner, which nearly always decide.
        double past = x - EDGE[layer + 1];
        boolean under = y < top * (1 - past) || (y < top * (1 - past + past * past / 2) && y < StrictMath.exp(-x));
        return under ? x : exponential(random);
    }
}
