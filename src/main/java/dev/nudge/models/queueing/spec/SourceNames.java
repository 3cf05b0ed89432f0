package dev.nudge.models.queueing.spec;

import java.util.HashSet;
import java.util.Set;

/**
 * Names the PEs that send arrivals. A PE's name seeds its random numbers, so a stream keeps its arrivals whatever else in
 * the file changes, and two designs can be compared on the same customers.
 */
public final class SourceNames {
    private final Set<String> taken = new HashSet<>();

    public SourceNames(NetworkFile file) {
        file.stations().forEach(station -> taken.add(station.name()));
    }

    /** The name for a station's next stream. */
    public String next(StationSpec station) {
        String name = station.name() + " arrivals";
        while (!taken.add(name)) {
            name += "'";
        }
        return name;
    }
}
