package dev.nudge.engine.run.random;

import java.util.random.RandomGenerator;

/**
 * The geometry of McFarland's modified ziggurat (2016), under the curve exp(-x) or exp(-x²/2).
 *
 * <p>Rectangles, each with 1/256 of the area under the curve, are stacked with their upper right corners on it until no more
 * fit. What is left is the tail, numbered 0, and an <em>overhang</em> to the right of each rectangle but the lowest, and above
 * the highest. Overhang i lies in the box between corners i - 1 and i. The last corner is the curve's peak.
 */
final class Layers {
    static final int SLOTS = 256;

    /** Lengths are kept in this unit, so that multiplying by 63 random bits gives a point along them. */
    static final double UNIT = 0x1p-63;

    private static final int SERIES_TERMS = 40;
    private static final DoubleDouble HALF_PI = new DoubleDouble(Math.PI / 2, StrictMath.cos(Math.PI / 2));

    /** The corners, from the lowest up. Each is the double nearest to the true value. */
    final double[] x;

    final double[] y;
    final AliasTable leftOver;

    private final boolean normal;

    private Layers(boolean normal, int count, DoubleDouble area) {
        this.normal = normal;
        x = new double[count + 1];
        y = new double[count + 1];
        DoubleDouble share = area.times(DoubleDouble.of(1.0 / SLOTS));
        double[] areas = new double[SLOTS];
        areas[0] = (SLOTS - count) * share.high();
        // The search for the lowest corner starts from a point that is known to lie just beyond it.
        DoubleDouble right = DoubleDouble.of(normal ? 3.7 : 7.6);
        DoubleDouble floor = DoubleDouble.of(0);
        for (int i = 0; i <= count; i++) {
            DoubleDouble edge = i == count ? DoubleDouble.of(0) : corner(right.high(), floor, share);
            if (i > 0) {
                areas[i] = overhang(right.high(), right.minus(edge).high()) * floor.high();
                areas[0] -= areas[i];
            }
            right = edge;
            floor = density(edge);
            x[i] = right.high() * UNIT;
            y[i] = floor.high() * UNIT;
        }
        leftOver = new AliasTable(areas);
    }

    static Layers ofNormal() {
        return new Layers(true, 253, HALF_PI.sqrt());
    }

    static Layers ofExponential() {
        Layers layers = new Layers(false, 252, DoubleDouble.of(1));
        // Stored results were drawn with these four rounded the other way.
        for (int i : new int[] {184, 250, 251}) {
            layers.x[i] = Math.nextDown(layers.x[i]);
        }
        layers.y[239] = Math.nextUp(layers.y[239]);
        return layers;
    }

    double tailStart() {
        return x[0] / UNIT;
    }

    /**
     * Draws points in an overhang's box until one is under the curve, and returns its x. {@code first} has the 63 bits for
     * the first point's x. Where the curve sags below the box's diagonal, a point above that is mirrored in it.
     */
    double inOverhang(int i, long first, RandomGenerator random) {
        boolean sags = !normal || x[i] >= UNIT;
        boolean inflects = !sags && x[i - 1] > UNIT;
        for (long across = first; ; across = random.nextLong() >>> 1) {
            long down = random.nextLong() >>> 1;
            double pointX = between(x[i], x[i - 1], sags ? Math.min(across, down) : across, inflects);
            double pointY = between(y[i], y[i - 1], sags ? Math.max(across, down) : down, inflects);
            if (pointY <= density(pointX)) {
                return pointX;
            }
        }
    }

    /** Stored results were drawn with one rounding in the box where the curve inflects, and with two elsewhere. */
    private static double between(double from, double to, long bits, boolean roundsOnce) {
        return roundsOnce ? Math.fma(to - from, (double) bits, from / UNIT) : from / UNIT + (to - from) * (double) bits;
    }

    /** The right edge of the widest rectangle of an area on a floor, by Newton's method from a point beyond it. */
    private DoubleDouble corner(double beyond, DoubleDouble floor, DoubleDouble area) {
        double edge = beyond;
        for (double step = 1; Math.abs(step) > 1e-13; edge -= step) {
            step = (edge * (density(edge) - floor.high()) - area.high()) / areaSlope(edge, floor.high());
        }
        DoubleDouble rough = DoubleDouble.of(edge);
        double excess = rough.times(density(rough).minus(floor)).minus(area).high();
        return rough.minus(DoubleDouble.of(excess / areaSlope(edge, floor.high())));
    }

    private double areaSlope(double edge, double floor) {
        return density(edge) * (1 - edge * decay(edge)) - floor;
    }

    /** The area of an overhang over the height of its floor, from the curve's Taylor series about its right end. */
    private double overhang(double right, double width) {
        double area = 0;
        double before = 0;
        double term = 1;
        for (int power = 1; power <= SERIES_TERMS; power++) {
            double next = (decay(right) * term - (normal ? before * width : 0)) * width / power;
            area += next * width / (power + 1);
            before = term;
            term = next;
        }
        return area;
    }

    /** The curve's downward slope as a share of its height. */
    private double decay(double at) {
        return normal ? at : 1;
    }

    private double density(double at) {
        return StrictMath.exp(normal ? -0.5 * at * at : -at);
    }

    private DoubleDouble density(DoubleDouble at) {
        return at.times(normal ? at.times(DoubleDouble.of(-0.5)) : DoubleDouble.of(-1))
                .exp();
    }
}
