package dev.nudge.models.goal.schedule;

import dev.nudge.InputException;
import dev.nudge.text.Suggestions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;

/** Resolves the labels of a block's {@link Statements}, and lays them out as an {@link OperationGraph}. It reuses its tables. */
final class Linker {
    private static final int NONE = -1;

    // What is noted of each operation.
    private static final int REQUIREMENTS = 0;
    private static final int LAST_REQUIREMENT = 1;
    private static final int DEPENDENTS = 2;
    private static final int OFFSET = 3;
    private static final int REPEATED_BY = 4;
    private static final int NOTE = 5;

    // What is noted of each dependency. Those of one dependent form a list.
    private static final int REQUIRED = 0;
    private static final int PREVIOUS = 1;
    private static final int LINK = 2;

    /** The block being linked, for errors. */
    record Place(String file, int rank, long line) {
        InputException error(int lineInBlock, String cause) {
            return Scanner.error(file, line + lineInBlock, cause);
        }
    }

    /** An open-addressed table of ordinals, by label. */
    private int[] table = {};

    private int mask;
    private int[] notes = {};
    private int[] links = {};
    private int[] found = {};

    OperationGraph link(Statements block, Place place) {
        int count = block.operationCount();
        mask = Integer.highestOneBit(2 * count + 1) * 2 - 1;
        table = atLeast(table, mask + 1);
        notes = atLeast(notes, count * NOTE);
        found = atLeast(found, count);
        links = atLeast(links, block.dependencyCount() * LINK);
        Arrays.fill(table, 0, mask + 1, NONE);

        long[] keys = new long[count];
        int[] lines = new int[count];
        define(block, keys, lines);
        List<OperationGraph.RepeatedLabel> repeated = resolve(block, place, keys);
        int[] words = new int[count * OperationGraph.EDGES + block.dependencyCount()];
        int[] joins = layOut(block, words);
        long[] wideTags = writeTags(block, words);
        int[] roots = connect(block, words);
        return new OperationGraph(
                words, wideTags, new OperationGraph.Metadata(roots, joins, lines, block.labels.names(keys), repeated));
    }

    /** A label that several operations have means the first of them, as in LogGOPSim. */
    private void define(Statements block, long[] keys, int[] lines) {
        for (int ordinal = 0; ordinal < keys.length; ordinal++) {
            long key = block.label(ordinal);
            keys[ordinal] = key;
            lines[ordinal] = block.line(ordinal);
            notes[ordinal * NOTE + REQUIREMENTS] = 0;
            notes[ordinal * NOTE + LAST_REQUIREMENT] = NONE;
            notes[ordinal * NOTE + DEPENDENTS] = 0;
            notes[ordinal * NOTE + REPEATED_BY] = NONE;
            if (key != Labels.NO_KEY) {
                int slot = slotOf(key, keys);
                if (table[slot] == NONE) {
                    table[slot] = ordinal;
                } else if (notes[table[slot] * NOTE + REPEATED_BY] == NONE) {
                    notes[table[slot] * NOTE + REPEATED_BY] = ordinal;
                }
            }
        }
    }

    /** Finds the operations of each dependency. Returns the repeated labels that any refers to. */
    private List<OperationGraph.RepeatedLabel> resolve(Statements block, Place place, long[] keys) {
        List<OperationGraph.RepeatedLabel> repeated = new ArrayList<>();
        boolean byOrdinal = block.refersByOrdinal();
        for (int nth = 0; nth < block.dependencyCount(); nth++) {
            int dependent = byOrdinal ? (int) block.dependent(nth) : table[slotOf(block.dependent(nth), keys)];
            int required = byOrdinal ? (int) block.required(nth) : table[slotOf(block.required(nth), keys)];
            if (dependent == NONE || required == NONE) {
                long missing = dependent == NONE ? block.dependent(nth) : block.required(nth);
                throw place.error(block.lineOfDependency(nth), unknown(block.labels, missing, keys, place.rank()));
            }
            links[nth * LINK + REQUIRED] = required;
            links[nth * LINK + PREVIOUS] = notes[dependent * NOTE + LAST_REQUIREMENT];
            notes[dependent * NOTE + LAST_REQUIREMENT] = nth;
            notes[dependent * NOTE + REQUIREMENTS]++;
            notes[required * NOTE + DEPENDENTS]++;
        }
        for (int ordinal = 0, note = 0; ordinal < keys.length; ordinal++, note += NOTE) {
            if (notes[note + REPEATED_BY] != NONE && notes[note + REQUIREMENTS] + notes[note + DEPENDENTS] > 0) {
                repeated.add(new OperationGraph.RepeatedLabel(ordinal, notes[note + REPEATED_BY]));
            }
        }
        return List.copyOf(repeated);
    }

    /** Writes the operations with room for their edges, leaving each one's NEXT at its first edge. Returns the joins. */
    private int[] layOut(Statements block, int[] words) {
        int[] joins = found;
        int joinCount = 0;
        for (int ordinal = 0, op = 0; ordinal < block.operationCount(); ordinal++) {
            int requirements = notes[ordinal * NOTE + REQUIREMENTS];
            words[op + OperationGraph.HEAD] = block.head(ordinal);
            words[op + OperationGraph.SIZE] = (int) (block.size(ordinal) >> 32);
            words[op + OperationGraph.SIZE + 1] = (int) block.size(ordinal);
            words[op + OperationGraph.ORDINAL] = ordinal;
            words[op + OperationGraph.JOIN] = requirements > 1 ? joinCount : OperationGraph.NO_JOIN;
            words[op + OperationGraph.NEXT] = op + OperationGraph.EDGES;
            if (requirements > 1) {
                joins[joinCount++] = requirements;
            }
            notes[ordinal * NOTE + OFFSET] = op;
            op += OperationGraph.EDGES + notes[ordinal * NOTE + DEPENDENTS];
        }
        return Arrays.copyOf(joins, joinCount);
    }

    /** Writes the tags that fit a word, and returns the others. */
    private long[] writeTags(Statements block, int[] words) {
        LongStream.Builder wide = LongStream.builder();
        int nextWide = OperationGraph.FIRST_WIDE_TAG;
        for (int ordinal = 0; ordinal < block.operationCount(); ordinal++) {
            long tag = block.tag(ordinal);
            boolean fits = tag > OperationGraph.FIRST_WIDE_TAG && tag <= Integer.MAX_VALUE;
            words[notes[ordinal * NOTE + OFFSET] + OperationGraph.TAG] = fits ? (int) tag : nextWide--;
            if (!fits) {
                wide.add(tag);
            }
        }
        return wide.build().toArray();
    }

    /** Writes the edges, which come out in order because their dependents are taken in order. Returns the roots. */
    private int[] connect(Statements block, int[] words) {
        int[] roots = found;
        int rootCount = 0;
        for (int kind = OperationGraph.SEND; kind <= OperationGraph.CALC; kind++) {
            for (int ordinal = 0; ordinal < block.operationCount(); ordinal++) {
                if (OperationGraph.kindIn(block.head(ordinal)) == kind) {
                    int op = notes[ordinal * NOTE + OFFSET];
                    int nth = notes[ordinal * NOTE + LAST_REQUIREMENT];
                    if (nth == NONE) {
                        roots[rootCount++] = op;
                    }
                    for (; nth != NONE; nth = links[nth * LINK + PREVIOUS]) {
                        int required = notes[links[nth * LINK + REQUIRED] * NOTE + OFFSET];
                        words[words[required + OperationGraph.NEXT]++] = op << 1 | block.onlyStart(nth);
                    }
                }
            }
        }
        return Arrays.copyOf(roots, rootCount);
    }

    /** The slot that holds a label, or else the empty one where it belongs. */
    private int slotOf(long key, long[] keys) {
        int slot = (int) ((key * 0x9E3779B97F4A7C15L) >>> 33) & mask;
        while (table[slot] != NONE && keys[table[slot]] != key) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    private static int[] atLeast(int[] array, int length) {
        return array.length >= length ? array : new int[length + length / 2];
    }

    private static String unknown(Labels labels, long missing, long[] keys, int rank) {
        String name = labels.text(missing);
        List<String> known = Arrays.stream(keys)
                .limit(10_000)
                .filter(key -> key != Labels.NO_KEY)
                .mapToObj(labels::text)
                .toList();
        return "rank " + rank + " has no operation labelled \"" + name + "\"" + Suggestions.hint(name, known);
    }
}
