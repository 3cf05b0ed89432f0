package dev.nudge.run;

import dev.nudge.RandomStream;

/** The wyrand generator, over the one word of random state of whichever PE its actor is playing. */
final class PeRandom implements RandomStream {
    private final Actor actor;

    PeRandom(Actor actor) {
        this.actor = actor;
    }

    @Override
    public long nextLong() {
        return Hashing.random(actor.advanceRandom());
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
