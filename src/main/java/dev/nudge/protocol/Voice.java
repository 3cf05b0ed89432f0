package dev.nudge.protocol;

import dev.nudge.kernel.Outlet;
import dev.nudge.kernel.Partition;
import dev.nudge.run.Counter;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** What a writer has worked out about one channel, and how much of that it has told the reader. */
final class Voice {
    final int channel;
    final int reader;
    final Outlet outlet;

    /** The best bound computed. */
    long bound;

    /** The best bound given out, which lags while a full ring holds back messages that it would cover. */
    long told;

    /** The position in the ring of the last null message, or -1. */
    long lastNull = -1;

    private final Site site;
    private long version = -1;

    private Voice(Site site, Outlet outlet) {
        this.site = site;
        this.outlet = outlet;
        this.channel = outlet.channel().id();
        this.reader = outlet.channel().to();
    }

    static Voice[] allOf(Site site) {
        return site.outlets().stream().map(outlet -> new Voice(site, outlet)).toArray(Voice[]::new);
    }

    /** Has each partition call an action, with the PE responsible, for each of its link channels whenever it stirs. */
    static void onStir(Voice[] voices, ObjIntConsumer<Voice> action) {
        IdentityHashMap<Partition, List<Voice>> byWriter = new IdentityHashMap<>();
        for (Voice voice : voices) {
            if (!voice.outlet.channel().isNetwork()) {
                byWriter.computeIfAbsent(voice.outlet.writer(), _ -> new ArrayList<>())
                        .add(voice);
            }
        }
        byWriter.forEach((writer, own) -> writer.listen(pe -> own.forEach(voice -> action.accept(voice, pe))));
    }

    /** Whether the writers have changed since the bound was computed. */
    boolean isStale() {
        return outlet.version() != version;
    }

    void compute() {
        version = outlet.version();
        bound = Math.max(bound, outlet.bound());
        site.counts().increment(Counter.BOUNDS_COMPUTED);
    }

    /** Writes the bound to the channel's slot, as far as it is true yet. Returns whether the slot rose. */
    boolean poke() {
        if (told == bound || !site.post().poke(reader, site.exchange().pokes(), channel, bound)) {
            return false;
        }
        told = Math.min(bound, site.post().outbox(reader).earliestHeld());
        return true;
    }

    /** The PE that a bound is put down to when no one event caused it. */
    int spokesman() {
        return outlet.writer().firstPe();
    }
}
