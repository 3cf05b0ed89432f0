package dev.nudge.protocol;

import dev.nudge.exchange.Outbox;
import dev.nudge.run.Counter;

/**
 * The textbook protocol: after each event, and whenever its own bounds rise, a logical process sends its earliest output
 * time down each channel, queued like any other message.
 *
 * <p>With cancellation (Preiss, Loucks, MacIntyre and Field), a null that still waits in the queue is annihilated by the
 * next thing sent on its channel, which says more. A content message raises a link's bound, so a null goes with it.
 */
final class NullMessages implements Synchroniser {
    private final Site site;
    private final Voice[] voices;
    private final boolean cancelling;

    NullMessages(Site site, boolean cancelling) {
        this.site = site;
        this.voices = Voice.allOf(site);
        this.cancelling = cancelling;
        Voice.onStir(voices, (voice, pe) -> announce(voice));
    }

    @Override
    public void speak() {
        for (Voice voice : voices) {
            announce(voice);
        }
    }

    private void announce(Voice voice) {
        if (voice.isStale()) {
            voice.compute();
        }
        Outbox outbox = site.post().outbox(voice.reader);
        // Nulls wait for room in a full ring, or they could pile up without limit.
        if (voice.bound > voice.told && !outbox.isBackedUp()) {
            if (cancelling && voice.lastNull >= 0 && outbox.cancel(voice.lastNull)) {
                site.counts().increment(Counter.NULLS_CANCELLED);
            }
            voice.lastNull = site.post().sendNull(voice.reader, voice.channel, voice.bound);
            voice.told = voice.bound;
        }
    }
}
