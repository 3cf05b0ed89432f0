package dev.nudge.tools.explore.node;

import dev.nudge.tools.explore.fault.Hash;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** The files of one machine. It applies each change at once, and remembers how to undo those that are not synced. */
public final class SimulatedDisk {
    /** A file was cut to {@code kept} records, which removed some, and then one may have been added. */
    private record Change(
            String file,
            int kept,
            List<Object> removed,
            @Nullable Object added) {}

    private final Map<String, List<Object>> files = new HashMap<>();
    private final List<Change> unsynced = new ArrayList<>();

    /** The number of changes that a crash could lose. */
    public int unsynced() {
        return unsynced.size();
    }

    public void sync() {
        unsynced.clear();
    }

    /** Undoes one or more of the latest changes, and returns how many. */
    public int lose(long seed) {
        int lost = 1 + (int) Hash.below(Hash.of(seed, 0), unsynced.size());
        unsynced.reversed().subList(0, lost).forEach(this::undo);
        return lost;
    }

    /**
     * Undoes the latest changes of each file by itself, at least one in all, and returns how many. If the earliest of a
     * file's lost records is a {@code byte[]}, some of its start stays.
     */
    public int tear(long seed) {
        RandomGenerator random = Hash.stream(seed);
        String certain = unsynced.get(random.nextInt(unsynced.size())).file;
        int total = 0;
        for (String file : unsynced.stream().map(Change::file).distinct().toList()) {
            List<Change> latestFirst = unsynced.reversed().stream()
                    .filter(change -> change.file.equals(file))
                    .toList();
            int lost = random.nextInt(file.equals(certain) ? 1 : 0, latestFirst.size() + 1);
            latestFirst.subList(0, lost).forEach(this::undo);
            if (lost > 0 && latestFirst.get(lost - 1).added instanceof byte[] bytes && bytes.length > 0) {
                apply(file, latestFirst.get(lost - 1).kept, Arrays.copyOf(bytes, random.nextInt(bytes.length)));
            }
            total += lost;
        }
        return total;
    }

    List<Object> read(String file) {
        return files.getOrDefault(file, List.of());
    }

    /** Cuts a file to at most {@code keep} records, and then adds one if there is one. */
    void change(String file, int keep, @Nullable Object added) {
        unsynced.add(apply(file, keep, added));
    }

    private Change apply(String file, int keep, @Nullable Object added) {
        List<Object> records = files.computeIfAbsent(file, _ -> new ArrayList<>());
        int kept = Math.min(keep, records.size());
        List<Object> removed = List.of();
        if (kept < records.size()) {
            List<Object> tail = records.subList(kept, records.size());
            removed = List.copyOf(tail);
            tail.clear();
        }
        if (added != null) {
            records.add(added);
        }
        return new Change(file, kept, removed, added);
    }

    private void undo(Change change) {
        apply(change.file, change.kept, null);
        read(change.file).addAll(change.removed);
    }
}
