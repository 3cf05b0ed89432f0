package dev.nudge.protocol;

import dev.nudge.exchange.Slots;
import dev.nudge.kernel.Inlet;

/**
 * Chandy and Misra's null messages as timestamps in shared memory. A later poke overwrites an earlier one, so they never
 * queue. A writer pokes once per slice of work, and only where that raises the slot.
 */
sealed class Pokes implements Synchroniser permits EagerPokes, Appointments {
    final Site site;
    final Inlet[] inlets;
    final Voice[] voices;

    private final Slots slots;

    Pokes(Site site) {
        this.site = site;
        this.inlets = site.inlets().toArray(new Inlet[0]);
        this.voices = Voice.allOf(site);
        this.slots = site.exchange().pokes();
    }

    @Override
    public boolean listen() {
        boolean heard = false;
        for (Inlet inlet : inlets) {
            heard |= inlet.raise(slots.getAcquire(inlet.channel().id()));
        }
        return heard;
    }

    @Override
    public void speak() {
        for (Voice voice : voices) {
            if (voice.isStale()) {
                consider(voice, voice.spokesman());
            } else {
                voice.poke();
            }
        }
    }

    final void consider(Voice voice, int pe) {
        voice.compute();
        site.pokeCounts().considered(pe, voice.poke());
    }
}
