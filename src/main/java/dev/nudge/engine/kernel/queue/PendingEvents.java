package dev.nudge.engine.kernel.queue;

import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.Event;
import org.jspecify.annotations.Nullable;

/**
 * All that a partition has yet to dispatch: the events of its handlers, and the alarms and network messages of its
 * processes. Each is in the open {@link Window} if it is before that window's limit, and otherwise in the {@link Calendar}.
 */
public final class PendingEvents {
    public final Calendar calendar;
    public final Window window;
    public final PayloadTable objects;

    /** No events yet, for some PEs, at or after a time. */
    public PendingEvents(long start, int pes, PayloadTable objects, Prefetch prefetch, Settings settings) {
        BucketSorter sorter = new BucketSorter(settings);
        this.objects = objects;
        this.calendar = new Calendar(start, pes, sorter, prefetch, settings);
        this.window = new Window(calendar, sorter, prefetch, settings);
    }

    /** Adds an event that a PE has set for itself, or one that is known to be after the window. */
    public void add(long time, long route, long origin, long payload, @Nullable Object object) {
        long word = objects.wordFor(payload, object);
        if (time >= window.limit()) {
            calendar.add(time, route, origin, word);
        } else {
            window.add(time, route, origin, word);
        }
    }

    /**
     * Adds a message from one of the partition's own PEs, whose object is in the table. Returns false, and adds nothing, if the window was too long for
     * that: the message falls within it, for another group, which may have been served already.
     */
    public boolean addMessage(long time, long route, long origin, long word) {
        if (time >= window.limit()) {
            calendar.add(time, route, origin, word);
        } else if (window.inSameGroup(Event.sender(origin), Event.receiver(route))) {
            window.add(time, route, origin, word);
        } else {
            return false;
        }
        return true;
    }

    /** Opens a window up to a limit. The one before must be empty. */
    public void openWindow(long limit, Grouping grouping) {
        window.open(limit, grouping);
    }

    public long size() {
        return calendar.size() + window.size();
    }

    /** Shows every event, in no order. It changes nothing, so several threads may do it at once. */
    public void forEach(EventSink sink) {
        window.forEach(sink);
        calendar.forEach(sink);
    }

    /** Before the first event is added: reuses the memory of the events that these replace. */
    public void succeed(PendingEvents old) {
        calendar.succeed(old.calendar);
    }
}
