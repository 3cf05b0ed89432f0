package dev.nudge.models.goal.schedule;

import java.util.Arrays;

/** What an {@link OperationGraph} is made from: the statements of one block as they were read, their labels not yet resolved. */
final class Statements {
    static final int MOST = 1 << 27;

    private static final int LABEL = 0;
    private static final int SIZE = 1;
    private static final int TAG = 2;
    private static final int HEAD_AND_LINE = 3;
    private static final int OPERATION = 4;

    private static final int DEPENDENT = 0;
    private static final int REQUIRED = 1;
    private static final int LINE_AND_FLAG = 2;
    private static final int DEPENDENCY = 3;

    final Labels labels = new Labels();

    private long[] operations = new long[16 * OPERATION];
    private long[] dependencies = new long[16 * DEPENDENCY];
    private int operationCount;
    private int dependencyCount;
    private boolean refersByOrdinal;

    void add(long label, int head, long size, long tag, int line) {
        int at = operationCount++ * OPERATION;
        if (at == operations.length) {
            operations = Arrays.copyOf(operations, 2 * at);
        }
        operations[at + LABEL] = label;
        operations[at + SIZE] = size;
        operations[at + TAG] = tag;
        operations[at + HEAD_AND_LINE] = (long) head << 32 | line;
    }

    void require(long dependent, long required, boolean onlyStart, int line) {
        int at = dependencyCount++ * DEPENDENCY;
        if (at == dependencies.length) {
            dependencies = Arrays.copyOf(dependencies, 2 * at);
        }
        dependencies[at + DEPENDENT] = dependent;
        dependencies[at + REQUIRED] = required;
        dependencies[at + LINE_AND_FLAG] = (long) line << 1 | (onlyStart ? 1 : 0);
    }

    /** Adds a dependency of the binary form, which has no labels. */
    void requireByOrdinal(int dependent, int required, boolean onlyStart) {
        refersByOrdinal = true;
        require(dependent, required, onlyStart, 0);
    }

    /** Whether dependencies name operations by their ordinals, and not by the keys of their labels. */
    boolean refersByOrdinal() {
        return refersByOrdinal;
    }

    void clear() {
        refersByOrdinal = false;
        operationCount = 0;
        dependencyCount = 0;
        labels.clear();
    }

    boolean isFull() {
        return operationCount + dependencyCount >= MOST;
    }

    boolean equalsInContent(Statements other) {
        return Arrays.equals(
                        operations,
                        0,
                        operationCount * OPERATION,
                        other.operations,
                        0,
                        other.operationCount * OPERATION)
                && Arrays.equals(
                        dependencies,
                        0,
                        dependencyCount * DEPENDENCY,
                        other.dependencies,
                        0,
                        other.dependencyCount * DEPENDENCY)
                && labels.hasSameKeysAs(other.labels);
    }

    int operationCount() {
        return operationCount;
    }

    long label(int ordinal) {
        return operations[ordinal * OPERATION + LABEL];
    }

    int head(int ordinal) {
        return (int) (operations[ordinal * OPERATION + HEAD_AND_LINE] >> 32);
    }

    long size(int ordinal) {
        return operations[ordinal * OPERATION + SIZE];
    }

    long tag(int ordinal) {
        return operations[ordinal * OPERATION + TAG];
    }

    int line(int ordinal) {
        return (int) operations[ordinal * OPERATION + HEAD_AND_LINE];
    }

    int dependencyCount() {
        return dependencyCount;
    }

    long dependent(int dependency) {
        return dependencies[dependency * DEPENDENCY + DEPENDENT];
    }

    long required(int dependency) {
        return dependencies[dependency * DEPENDENCY + REQUIRED];
    }

    /** One for {@code irequires}, and otherwise zero. */
    int onlyStart(int dependency) {
        return (int) dependencies[dependency * DEPENDENCY + LINE_AND_FLAG] & 1;
    }

    int lineOfDependency(int dependency) {
        return (int) (dependencies[dependency * DEPENDENCY + LINE_AND_FLAG] >> 1);
    }
}
