package dev.nudge.engine.kernel.process;

import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.run.settings.Threshold;
import dev.nudge.engine.spec.Time;
import java.util.ArrayDeque;

/**
 * The processes that can run, first come first served, with a lower bound on their clocks at constant cost. The queue
 * is taken in generations, and one minimum is kept for the generation being run and one for the next.
 *
 * <p>Left to that, the messages on a chain of processes would bunch into one batch, which keeps one worker busy at a time.
 * So a process that has just been sent a batch may go first. The batch then travels on to the
 * next worker while its sender starts on another.
 */
final class ReadyQueue {
    /** A batch is split only into parts this large, beside which a context switch is cheap. */
    private static final Threshold LEAST_PART = new Threshold("least part of a batch", 160, 1);

    private final ArrayDeque<KernelProcess> queue = new ArrayDeque<>(2);
    private final int mostJumps;
    private final int part;
    private int jumps;
    private int leftInGeneration;
    private long generationTime = Time.NEVER;
    private long nextGenerationTime = Time.NEVER;

    ReadyQueue(int pes, boolean otherWorkers, Settings settings) {
        // A batch can cross the partition in one generation, but no process waits for ever.
        this.mostJumps = otherWorkers ? pes : 0;
        // Among many processes a switch also misses the cache.
        this.part = Math.max(LEAST_PART.intIn(settings), pes / 3);
    }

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

    /** As the running process runs out of input: lets the one that it last woke go first, if that has a batch to read. */
    void forwardBatch() {
        letLastGoFirst(part / 5);
    }

    /** As the running process gives way: does the same, and says so, if each would have a good part of the batch. */
    boolean splitBatch(int unread) {
        return unread >= part && letLastGoFirst(part);
    }

    /** Takes the next process, which still counts in {@link #earliest} until {@link #stopped}. */
    KernelProcess take() {
        if (leftInGeneration == 0) {
            leftInGeneration = queue.size();
            jumps = 0;
            generationTime = nextGenerationTime;
            nextGenerationTime = Time.NEVER;
        }
        leftInGeneration--;
        return queue.removeFirst();
    }

    /** As adding a process to the empty queue, and taking it. */
    void bypass(long time) {
        jumps = 0;
        generationTime = time;
    }

    void stopped() {
        if (leftInGeneration == 0) {
            generationTime = Time.NEVER;
        }
    }

    private boolean letLastGoFirst(int batch) {
        if (jumps == mostJumps
                || queue.size() == leftInGeneration
                || queue.getLast().backlog() < batch) {
            return false;
        }
        jumps++;
        KernelProcess last = queue.removeLast();
        queue.addFirst(last);
        generationTime = Math.min(leftInGeneration++ == 0 ? Time.NEVER : generationTime, last.readyTime());
        if (queue.size() == leftInGeneration) {
            // No take would clear the time of a generation that is now empty, and it would hold every bound back.
            nextGenerationTime = Time.NEVER;
        }
        return true;
    }
}
