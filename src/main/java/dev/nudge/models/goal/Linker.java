package dev.nudge.models.goal;

import dev.nudge.InputException;
import dev.nudge.text.Suggestions;
import java.util.Arrays;
import java.util.List;

/** Resolves the labels of a block's {@link Statements}, and lays them out as a {@link Script}. It reuses its tables. */
final class Linker {
    private static final int NONE = -1;

    // What is noted of each operation.
    private static final int REQUIREMENTS = 0;
    private static final int LAST_REQUIREMENT = 1;
    private static final int DEPENDENTS = 2;
    private static final int OFFSET = 3;
    private static final int NOTE = 4;

    // What is noted of each dependency. Those of one dependent form a list.
    private static final int REQUIRED = 0;
    private static final int PREVIOUS = 1;
    private static final int LINK = 2;

    /** The block being linked, for errors. */
    record Place(Scanner scanner, int rank, long line) {
        InputException error(int lineInBlock, String cause) {
            return scanner.error(line + lineInBlock, cause);
        }
    }

    /** An open-addressed table of ordinals, by label. */
    private int[] table = {};

    private int mask;
    private int[] notes = {};
    private int[] links = {};
    private int[] found = {};

    Script link(Statements block, Place place) {
        int count = block.operationCount();
        mask = Integer.highestOneBit(2 * count + 1) * 2 - 1;
        table = atLeast(table, mask + 1);
        notes = atLeast(notes, count * NOTE);
        found = atLeast(found, count);
        links = atLeast(links, block.dependencyCount() * LINK);
        Arrays.fill(table, 0, mask + 1, NONE);

        long[] keys = new long[count];
        int[] lines = new int[count];
        define(block, place, keys, lines);
        resolve(block, place, keys);
        int[] words = new int[count * Script.EDGES + block.dependencyCount()];
        int[] joins = layOut(block, words);
        int[] roots = connect(block, words);
        return new Script(words, new Script.Outline(roots, joins, lines, block.labels.names(keys)));
    }

    private void define(Statements block, Place place, long[] keys, int[] lines) {
        for (int ordinal = 0; ordinal < keys.length; ordinal++) {
            long key = block.label(ordinal);
            keys[ordinal] = key;
            lines[ordinal] = block.line(ordinal);
            notes[ordinal * NOTE + REQUIREMENTS] = 0;
            notes[ordinal * NOTE + LAST_REQUIREMENT] = NONE;
            notes[ordinal * NOTE + DEPENDENTS] = 0;
            if (key != Labels.NO_KEY) {
                int slot = slotOf(key, keys);
                if (table[slot] != NONE) {
                    throw place.error(
                            lines[ordinal],
                            "label \"" + block.labels.text(key) + "\" is already used on line "
                                    + (place.line() + lines[table[slot]]));
                }
                table[slot] = ordinal;
            }
        }
    }

    private void resolve(Statements block, Place place, long[] keys) {
        for (int nth = 0; nth < block.dependencyCount(); nth++) {
            int dependent = table[slotOf(block.dependent(nth), keys)];
            int required = table[slotOf(block.required(nth), keys)];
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
    }

    /** Writes the operations with room for their edges, leaving each one's NEXT at its first edge. Returns the joins. */
    private int[] layOut(Statements block, int[] words) {
        int[] joins = found;
        int joinCount = 0;
        for (int ordinal = 0, op = 0; ordinal < block.operationCount(); ordinal++) {
            int requirements = notes[ordinal * NOTE + REQUIREMENTS];
            words[op + Script.HEAD] = block.head(ordinal);
            words[op + Script.SIZE] = (int) (block.size(ordinal) >> 32);
            words[op + Script.SIZE + 1] = (int) block.size(ordinal);
            words[op + Script.TAG] = block.tag(ordinal);
            words[op + Script.ORDINAL] = ordinal;
            words[op + Script.JOIN] = requirements > 1 ? joinCount : Script.NO_JOIN;
            words[op + Script.NEXT] = op + Script.EDGES;
            if (requirements > 1) {
                joins[joinCount++] = requirements;
            }
            notes[ordinal * NOTE + OFFSET] = op;
            op += Script.EDGES + notes[ordinal * NOTE + DEPENDENTS];
        }
        return Arrays.copyOf(joins, joinCount);
    }

    /** Writes the edges, which come out in order because their dependents are taken in order. Returns the roots. */
    private int[] connect(Statements block, int[] words) {
        int[] roots = found;
        int rootCount = 0;
        for (int kind = Script.SEND; kind <= Script.CALC; kind++) {
            for (int ordinal = 0; ordinal < block.operationCount(); ordinal++) {
                if (Script.kindIn(block.head(ordinal)) == kind) {
                    int op = notes[ordinal * NOTE + OFFSET];
                    int nth = notes[ordinal * NOTE + LAST_REQUIREMENT];
                    if (nth == NONE) {
                        roots[rootCount++] = op;
                    }
                    for (; nth != NONE; nth = links[nth * LINK + PREVIOUS]) {
                        int required = notes[links[nth * LINK + REQUIRED] * NOTE + OFFSET];
                        words[words[required + Script.NEXT]++] = op << 1 | block.onlyStart(nth);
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
