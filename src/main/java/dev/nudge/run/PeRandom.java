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

    @Override
    public double nextExponential() {
        return Ziggurat.exponential(this);
    }
}
