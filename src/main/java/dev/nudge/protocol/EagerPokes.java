package dev.nudge.protocol;

/**
 * The policy of Bailey and Pagels's Poker simulator (their Appendix A). A PE pokes every outgoing channel after each
 * read, before a multi-read sleeps, and on finishing, and skips a poke that would not raise the slot. A handler's event
 * counts as a read.
 */
final class EagerPokes extends Pokes {
    EagerPokes(Site site) {
        super(site);
        Voice.onStir(voices, this::consider);
    }

    /** A poke wakes a multi-read, which passes on what it has learnt and sleeps again. A plain read says nothing. */
    @Override
    public void speak() {
        for (Voice voice : voices) {
            boolean silent = voice.outlet.writer().isLoneNamedReader()
                    && !voice.outlet.channel().isNetwork();
            if (!silent && voice.isStale() && voice.outlet.bound() > voice.bound) {
                consider(voice, voice.spokesman());
            } else {
                voice.poke();
            }
        }
    }
}
