package dev.nudge.tools.explore;

import dev.nudge.InputException;
import dev.nudge.tools.explore.fault.RunPlan;
import dev.nudge.tools.explore.run.RunResult;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;

/**
 * Does numbered runs on several threads, until one violates a check. Threads take the numbers in order, and every run that
 * has begun is finished, so the lowest number with a violation is the same on any number of threads.
 */
public final class Search {
    /** When a search that finds nothing ends. */
    public record Limit(long runs, Duration time) {
        private static final Duration NO_TIME_LIMIT = Duration.ofDays(36_500);

        public static Limit ofRuns(long runs) {
            if (runs < 1) {
                throw new InputException("a search needs at least 1 run, but got " + runs);
            }
            return new Limit(runs, NO_TIME_LIMIT);
        }

        public static Limit ofTime(Duration time) {
            if (!time.isPositive() || time.compareTo(NO_TIME_LIMIT) > 0) {
                throw new InputException("a search's time must be above 0 and at most 100 years, but is " + time);
            }
            return new Limit(Long.MAX_VALUE, time);
        }
    }

    private final Subject subject;
    private final long seed;
    private final int threads;
    private final Tally tally = new Tally();

    /** The run that each runner is doing. This and the fields below are guarded by {@code this}. */
    private final Map<Runner, Long> doing = new HashMap<>();

    private long next;
    private long stride = 1;

    public Search(Subject subject, long seed, int threads) {
        this.subject = subject;
        this.seed = seed;
        this.threads = threads;
    }

    /** Leaves all runs to others but those whose number is {@code share} modulo {@code shares}. */
    synchronized Search ofShare(int share, int shares) {
        next = share;
        stride = shares;
        return this;
    }

    /** Searches, once. The fraction that is done is reported on this thread, several times a second. */
    public Tally run(Limit limit, DoubleConsumer progress) {
        long began = System.nanoTime();
        long deadline = began + limit.time.toNanos();
        List<Runner> active = new ArrayList<>();
        try {
            for (int i = 0; i < threads; i++) {
                active.add(new Runner(subject, runner -> work(runner, limit, deadline)));
                active.getLast().start();
            }
            while (!active.isEmpty()) {
                boolean waited = !active.getFirst().awaitEnd();
                active.removeIf(runner -> hasEnded(runner) || (waited && hasHung(runner)));
                double ofTime = (double) (System.nanoTime() - began) / limit.time.toNanos();
                progress.accept(Math.max(ofTime, (double) begun() / limit.runs));
            }
        } finally {
            active.forEach(Runner::stop);
        }
        synchronized (this) {
            tally.seconds = (System.nanoTime() - began) / 1e9;
            return tally;
        }
    }

    private void work(Runner runner, Limit limit, long deadline) {
        for (long index = take(runner, limit, deadline); index >= 0; index = take(runner, limit, deadline)) {
            finish(runner, runner.run(RunPlan.ofSearch(seed, index)));
        }
    }

    /** The number of the next run, or -1. However short the time, one run is done. */
    private synchronized long take(Runner runner, Limit limit, long deadline) {
        if (tally.hasViolation() || next >= limit.runs || (next >= stride && System.nanoTime() - deadline > 0)) {
            return -1;
        }
        doing.put(runner, next);
        next += stride;
        return next - stride;
    }

    /** A run that was given up as hung, and ends after all, does not count again. */
    private synchronized void finish(Runner runner, RunResult result) {
        Long index = doing.remove(runner);
        if (index != null) {
            tally.add(index, result);
        }
    }

    private synchronized long begun() {
        return next;
    }

    private static boolean hasEnded(Runner runner) {
        boolean ended = runner.hasEnded();
        runner.rethrowFailure();
        return ended;
    }

    /** The lock keeps the run, which is interrupted when it is given up, from reporting first. */
    private synchronized boolean hasHung(Runner runner) {
        RunResult hung = runner.poll();
        if (hung != null) {
            finish(runner, hung);
        }
        return hung != null;
    }
}
