package dev.nudge;

/**
 * A connection with several writers and several readers. It behaves as a link from each writer to each reader, and
 * each reader chooses its own way to read.
 *
 * @param <T> the payload type
 */
public interface Facility<T> {
    /** The name used in errors and reports. */
    String name();

    /** Adds a writer, and returns this facility. */
    Facility<T> writer(Pe writer);

    /** Adds a reader that sees every message, and returns this facility. */
    default Facility<T> reader(Pe reader) {
        return reader(reader, Link.Sync.DEFAULT);
    }

    /** Adds a reader with its own synchronisation, and returns this facility. */
    Facility<T> reader(Pe reader, Link.Sync sync);
}
