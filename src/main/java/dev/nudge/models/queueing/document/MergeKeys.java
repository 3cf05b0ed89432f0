package dev.nudge.models.queueing.document;

import java.util.List;
import java.util.Map;

/** Resolves the {@code <<} keys of one file, which copy the entries of other mappings into a mapping. */
final class MergeKeys {
    /** A merge copies where an alias only shares, so a small file could otherwise fill the heap. */
    private static final int MOST_COPIED = 4_000_000;

    private long copied;

    /** A mapping's own keys win over merged ones, and an earlier merged mapping over a later one. */
    List<Node.Entry> resolve(Map<String, Node.Entry> entries) {
        Node.Entry merge = entries.remove("<<");
        if (merge != null) {
            for (Node source : merge.value() instanceof Node.Sequence list ? list.items() : List.of(merge.value())) {
                List<Node.Entry> merged = source.entries("what << merges");
                copied += 1 + merged.size();
                if (copied > MOST_COPIED) {
                    throw merge.error("the file's << keys merge more than the limit of " + MOST_COPIED + " keys");
                }
                merged.forEach(entry -> entries.putIfAbsent(entry.key(), entry));
            }
        }
        return List.copyOf(entries.values());
    }
}
