package dev.nudge.models.goal.schedule;

import org.jspecify.annotations.Nullable;

/** A schedule as it was read: a program for each rank. It never changes, so any number of runs may share it. */
public final class Schedule {
    static final int MOST_RANKS = 1 << 22;

    private final String name;
    private final @Nullable Program[] programs;
    private final long largestSend;
    private final boolean oneCpu;
    private final boolean repeatedLabels;

    Schedule(String name, @Nullable Program[] programs) {
        this.name = name;
        this.programs = programs;
        long largest = -1;
        int cpus = 1;
        boolean repeated = false;
        for (Program program : programs) {
            if (program != null) {
                largest = Math.max(largest, program.graph().largestSend);
                cpus = Math.max(cpus, program.graph().cpus());
                repeated |= !program.graph().metadata.repeatedLabels().isEmpty();
            }
        }
        this.largestSend = largest;
        this.oneCpu = cpus == 1;
        this.repeatedLabels = repeated;
    }

    /** What errors and warnings call the file. */
    public String name() {
        return name;
    }

    public int ranks() {
        return programs.length;
    }

    public boolean hasBlock(int rank) {
        return programs[rank] != null;
    }

    /** A rank that has no block has an empty program. */
    public Program program(int rank) {
        Program program = programs[rank];
        return program != null ? program : Program.IDLE;
    }

    /** In bytes, or -1 if nothing is sent. */
    public long largestSend() {
        return largestSend;
    }

    /** Whether every operation is on CPU 0. */
    public boolean usesOneCpu() {
        return oneCpu;
    }

    /** Whether any program has {@linkplain Program#describeRepeatedLabels repeated labels} to warn of. */
    public boolean refersToRepeatedLabels() {
        return repeatedLabels;
    }
}
