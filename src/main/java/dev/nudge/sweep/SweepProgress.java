package dev.nudge.sweep;

/** Is told how far a sweep has got, on the thread that started it: first what was saved before, last the final count. */
@FunctionalInterface
public interface SweepProgress {
    void finished(int runs, int of);
}
