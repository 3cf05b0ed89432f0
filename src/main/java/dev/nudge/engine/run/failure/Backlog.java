package dev.nudge.engine.run.failure;

import dev.nudge.engine.spec.Connection;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.Wiring;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** A count of the undelivered messages by the way they came, to explain a run that ran out of memory. */
public final class Backlog {
    private static final int MOST_COUNTED = 1024;
    private static final int MOST_NAMED = 5;

    private final Wiring wiring;
    private final Map<Object, long[]> counts = new HashMap<>();
    private long total;

    Backlog(Wiring wiring) {
        this.wiring = wiring;
    }

    /** Counts some messages with this route. */
    public void add(long route, long messages) {
        total += messages;
        Connection via = wiring.connectionAt(Event.receiver(route), Event.port(route));
        Object key = via == null ? wiring.directory().groupOf(Event.receiver(route)) : via;
        if (counts.size() == MOST_COUNTED && !counts.containsKey(key)) {
            // Keep those above the average: the fullest are among them.
            counts.values().removeIf(count -> count[0] <= total / MOST_COUNTED);
        }
        counts.computeIfAbsent(key, _ -> new long[1])[0] += messages;
    }

    String describe() {
        String fullest = counts.entrySet().stream()
                .sorted(Comparator.comparingLong(entry -> -entry.getValue()[0]))
                .limit(MOST_NAMED)
                .map(entry -> "\n  " + entry.getValue()[0]
                        + (entry.getKey() instanceof Connection via
                                ? " on " + via.description()
                                : " timers of " + entry.getKey()))
                .collect(Collectors.joining());
        return total + " messages undelivered." + (total == 0 ? "" : " The fullest:" + fullest);
    }
}
