package dev.nudge.engine.context;

import dev.nudge.RandomStream;
import dev.nudge.engine.run.random.Hashing;
import dev.nudge.engine.run.random.Ziggurat;

/**
 * The wyrand generator, over the one word of random state of the PE that is running. An {@link PeContext} is its own stream, so
 * the compiler can keep that word in a register from one draw to the next.
 */
public abstract class PeRandom implements RandomStream {
    long randomState;

    PeRandom() {}

    /** Throws unless the caller is the PE whose stream this is. */
    abstract void checkOwner();

    @Override
    public final long nextLong() {
        checkOwner();
        return Hashing.random(randomState += Hashing.STEP);
    }

    /** Scales 64 bits with no division and no retry. The bias, under one part in 2^33, is beyond any run's reach. */
    @Override
    public final int nextInt(int bound) {
        if (bound <= 0) {
            throw new IllegalArgumentException("the bound of a random number must be above 0, but is " + bound);
        }
        return (int) Math.unsignedMultiplyHigh(nextLong(), bound);
    }

    @Override
    public final double nextExponential() {
        return Ziggurat.exponential(this);
    }
}
