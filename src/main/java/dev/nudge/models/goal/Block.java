package dev.nudge.models.goal;

import dev.nudge.text.Suggestions;
import java.util.Arrays;
import java.util.List;

/** Collects the statements of one rank, and then resolves their labels. One serves for block after block. */
final class Block {
    static final int MOST_STATEMENTS = 1 << 27;

    private static final int EDGE = 3;

    // An operation's record starts as it will in the program, and goes on with these.
    private static final int LINE = Program.JOIN;
    private static final int REQUIREMENTS = LINE + 1;
    private static final int DEPENDENTS = LINE + 2;
    private static final int OFFSET = LINE + 3;
    private static final int RECORD = LINE + 4;

    final Labels labels = new Labels();

    private final Slabs slabs = new Slabs();
    private int[] operations = new int[16 * RECORD];
    private int[] roots = new int[16];
    private int[] joins = new int[16];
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
                return operations[recordOf(number) + LINE];
            }
            defined[number] = size + 1;
        }
        if (size == keys.length) {
            keys = Arrays.copyOf(keys, 2 * size);
            operations = Arrays.copyOf(operations, 2 * size * RECORD);
            roots = new int[2 * size];
            joins = new int[2 * size];
        }
        int at = size * RECORD;
        operations[at + Program.HEAD] = Program.head(kind, cpu, nic);
        operations[at + Program.AMOUNT] = (int) (amount >> 32);
        operations[at + Program.AMOUNT + 1] = (int) amount;
        operations[at + Program.PEER] = peer;
        operations[at + Program.TAG] = tag;
        operations[at + LINE] = line;
        operations[at + REQUIREMENTS] = 0;
        operations[at + DEPENDENTS] = 0;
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
        for (int at = 0; at < dependencyEnd; at += EDGE) {
            if (defined[dependencies[at]] == 0 || defined[dependencies[at + 1] >> 1] == 0) {
                int missing = defined[dependencies[at]] == 0 ? dependencies[at] : dependencies[at + 1] >> 1;
                throw scanner.error(line + dependencies[at + 2], unknown(missing, rank));
            }
            operations[recordOf(dependencies[at]) + REQUIREMENTS]++;
            operations[recordOf(dependencies[at + 1] >> 1) + DEPENDENTS]++;
        }
        return assemble(rank, line);
    }

    /** A program of no operations, from a block that has had none. */
    Program idle() {
        return assemble(0, 0);
    }

    private Program assemble(int rank, long line) {
        int length = size * Program.EDGES + dependencyEnd / EDGE;
        Slabs.Room room = slabs.reserve(length);
        Program.Outline outline = layOut(room.words(), room.base());
        link(room.words(), room.base());
        Arrays.fill(defined, 0, labelCount, 0);
        labelCount = 0;
        size = 0;
        dependencyEnd = 0;
        return new Program(rank, line, room.words(), room.base(), length, outline);
    }

    /** Writes the operations with room for their edges. Each one's NEXT is left at its first edge, for {@link #link}. */
    private Program.Outline layOut(int[] words, int base) {
        int[] lines = new int[size];
        int rootCount = 0;
        int joinCount = 0;
        for (int nth = 0, op = 0; nth < size; nth++) {
            int at = nth * RECORD;
            int requirements = operations[at + REQUIREMENTS];
            System.arraycopy(operations, at, words, base + op, Program.JOIN);
            words[base + op + Program.JOIN] = requirements > 1 ? joinCount : Program.NO_JOIN;
            words[base + op + Program.NEXT] = op + Program.EDGES;
            roots[rootCount] = op;
            rootCount += requirements == 0 ? 1 : 0;
            joins[joinCount] = requirements;
            joinCount += requirements > 1 ? 1 : 0;
            lines[nth] = operations[at + LINE];
            operations[at + OFFSET] = op;
            op += Program.EDGES + operations[at + DEPENDENTS];
        }
        return new Program.Outline(
                Arrays.copyOf(roots, rootCount),
                Arrays.copyOf(joins, joinCount),
                lines,
                labels.finish(Arrays.copyOf(keys, size)));
    }

    private void link(int[] words, int base) {
        for (int at = 0; at < dependencyEnd; at += EDGE) {
            int dependent = operations[recordOf(dependencies[at]) + OFFSET];
            int required = operations[recordOf(dependencies[at + 1] >> 1) + OFFSET];
            words[base + words[base + required + Program.NEXT]++] = dependent << 1 | (dependencies[at + 1] & 1);
        }
    }

    private int recordOf(int labelNumber) {
        return (defined[labelNumber] - 1) * RECORD;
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
