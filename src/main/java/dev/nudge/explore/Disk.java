package dev.nudge.explore;

import java.util.List;

/**
 * A node's files, which outlast its crashes. A file is a list of records, and is empty until it is written. Records are
 * kept by reference: do not change one afterwards. Only what was {@linkplain #sync synced} is safe from {@link
 * Fault#LOST_WRITE} and {@link Fault#TORN_WRITE}.
 */
public interface Disk {
    /** The records of a file, as they are now. */
    <T> List<T> read(String file, Class<T> type);

    /** Adds a record to the end of a file. */
    void append(String file, Object record);

    /** Replaces all of a file's records with one. */
    void write(String file, Object record);

    /** Keeps at most the first {@code size} records of a file. */
    void truncate(String file, int size);

    /** Makes all changes so far safe. It takes no time, but the node may crash just before it. */
    void sync();
}
