package dev.nudge.models.goal;

import dev.nudge.text.Suggestions;
import java.util.Arrays;
import java.util.List;

/** Collects the statements of one rank, and then resolves their labels. One serves for block after block. */
final class Block {
    static final int MOST_STATEMENTS = 1 << 28;

    private static final int EDGE = 3;

    final Labels labels = new Labels();

    private long[] operations = new long[16 * Program.WORDS];
    private long[] keys = new long[16];
    private int size;

    /** By label number: its operation plus one, or 0 while it has none. */
    private int[] defined = new int[16];

    private int labelCount;

    /** Each dependency as the dependent's label, the required label doubled plus one for irequires, and the line. */
    private int[] dependencies = new int[16 * EDGE];

    private int dependencyEnd;

    boolean isFull() {
        return size + dependencyEnd / EDGE >= MOST_STATEMENTS;
    }

    /** Adds an operation. Returns the line of an earlier one that has the same label, or -1. */
    int add(long label, int kind, long amount, int peer, int tag, int cpu, int nic, int line) {
        if (label != Labels.NO_KEY) {
            int number = numberOf(label);
            if (defined[number] != 0) {
                return (int) operations[(defined[number] - 1) * Program.WORDS + 3];
            }
            defined[number] = size + 1;
        }
        if (size == keys.length) {
            keys = Arrays.copyOf(keys, 2 * size);
            operations = Arrays.copyOf(operations, 2 * size * Program.WORDS);
        }
        int at = size * Program.WORDS;
        operations[at] = amount;
        operations[at + 1] = (long) peer << 32 | Integer.toUnsignedLong(tag);
        operations[at + 2] = (long) nic << 10 | cpu << 2 | kind;
        operations[at + 3] = line;
        keys[size++] = label;
        return -1;
    }

    void require(long dependent, long required, boolean onlyStart, int line) {
        if (dependencyEnd == dependencies.length) {
            dependencies = Arrays.copyOf(dependencies, 2 * dependencyEnd);
        }
        dependencies[dependencyEnd++] = numberOf(dependent);
        dependencies[dependencyEnd++] = numberOf(required) << 1 | (onlyStart ? 1 : 0);
        dependencies[dependencyEnd++] = line;
    }

    Program finish(int rank, long line, Scanner scanner) {
        int[] next = new int[size + 1];
        for (int at = 0; at < dependencyEnd; at += EDGE) {
            if (defined[dependencies[at]] == 0 || defined[dependencies[at + 1] >> 1] == 0) {
                int missing = defined[dependencies[at]] == 0 ? dependencies[at] : dependencies[at + 1] >> 1;
                throw scanner.error(line + dependencies[at + 2], unknown(missing, rank));
            }
            operations[(defined[dependencies[at]] - 1) * Program.WORDS + 2] += 1L << 32;
            next[defined[dependencies[at + 1] >> 1]]++;
        }
        for (int op = 0; op < size; op++) {
            next[op + 1] += next[op];
            operations[op * Program.WORDS + 3] |= (long) next[op] << 32;
        }
        int[] edges = new int[dependencyEnd / EDGE];
        for (int at = 0; at < dependencyEnd; at += EDGE) {
            int required = dependencies[at + 1];
            edges[next[defined[required >> 1] - 1]++] = (defined[dependencies[at]] - 1) << 1 | (required & 1);
        }
        Program program = new Program(
                rank,
                line,
                Arrays.copyOf(operations, size * Program.WORDS),
                edges,
                labels.finish(Arrays.copyOf(keys, size)));
        Arrays.fill(defined, 0, labelCount, 0);
        labelCount = 0;
        size = 0;
        dependencyEnd = 0;
        return program;
    }

    private int numberOf(long label) {
        int number = labels.numberOf(label);
        if (number == defined.length) {
            defined = Arrays.copyOf(defined, 2 * number);
        }
        labelCount = Math.max(labelCount, number + 1);
        return number;
    }

    private String unknown(int number, int rank) {
        String name = labels.text(labels.key(number));
        List<String> known = Arrays.stream(keys, 0, Math.min(size, 10_000))
                .filter(key -> key != Labels.NO_KEY)
                .mapToObj(labels::text)
                .toList();
        return "rank " + rank + " has no operation labelled \"" + name + "\"" + Suggestions.hint(name, known);
    }
}
