package dev.nudge.kernel;

import dev.nudge.blueprint.Time;
import java.util.ArrayDeque;

/**
 * The processes that can run, first come first served, with a lower bound on their clocks at constant cost. The queue
 * is taken in generations, and one minimum is kept for the generation being run and one for the next.
 */
final class ReadyQueue {
    private final ArrayDeque<KernelProcess> queue = new ArrayDeque<>(2);
    private int leftInGeneration;
    private long generationTime = Time.NEVER;
    private long nextGenerationTime = Time.NEVER;

    boolean isEmpty() {
        return queue.isEmpty();
    }

    /** No process that is ready or running does anything before this. */
    long earliest() {
        return Math.min(generationTime, nextGenerationTime);
    }

    void add(KernelProcess process, long time) {
        queue.addLast(process);
        nextGenerationTime = Math.min(nextGenerationTime, time);
    }

    /** Puts back the running process, to go on first. */
    void putBack(KernelProcess process) {
        queue.addFirst(process);
        if (leftInGeneration++ == 0) {
            generationTime = process.clock();
        }
    }

    /** Takes the next process, which still counts in {@link #earliest} until {@link #stopped}. */
    KernelProcess take() {
        if (leftInGeneration == 0) {
            leftInGeneration = queue.size();
            generationTime = nextGenerationTime;
            nextGenerationTime = Time.NEVER;
        }
        leftInGeneration--;
        return queue.removeFirst();
    }

    void stopped() {
        if (leftInGeneration == 0) {
            generationTime = Time.NEVER;
        }
    }
}
