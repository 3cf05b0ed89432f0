package dev.nudge.engine.context;

import dev.nudge.RandomStream;
import dev.nudge.engine.run.random.Hashing;
import dev.nudge.engine.run.random.StableRandom;
import dev.nudge.engine.run.random.Ziggurat;

/** The wyrand generator, over the one word of random state of the PE that a context is running. */
final class PeRandom extends StableRandom implements RandomStream {
    long state;
    private final PeContext context;

    PeRandom(PeContext context) {
        this.context = context;
    }

    @Override
    public long nextLong() {
        context.checkOwner();
        return Hashing.random(state += Hashing.STEP);
    }

    /** Scales 64 bits with no division and no retry. The bias, under one part in 2^33, is beyond any run's reach. */
    @Override
    public int nextInt(int bound) {
        if (bound <= 0) {
            throw new IllegalArgumentException("the bound of a random number must be above 0, but is " + bound);
        }
        return (int) Math.unsignedMultiplyHigh(nextLong(), bound);
    }

    @Override
    public double nextExponential() {
        return Ziggurat.exponential(this);
    }
}
