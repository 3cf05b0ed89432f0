package dev.nudge.proof;

import dev.nudge.engine.run.settings.Settings;
import dev.nudge.tools.verify.Trials;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Random models under random settings and disturbance, each compared with the reference executor, and that
 * with some laws. A run's number alone
 * decides its model and its settings, so JVMs can share a soak by taking a range of numbers each.
 *
 * <p>The arguments are the number of runs, the first run's number (1), and how many runs go on at once (2).
 */
public final class Soak {
    static final Duration HANG = Duration.ofSeconds(60);

    private record Attempt(String name, long began) {}

    private final LongFunction<SoakCase> cases;
    private final Duration hang;
    private final Consumer<String> faults;
    private final Map<Thread, Attempt> underWay = new ConcurrentHashMap<>();
    private final AtomicLong passed = new AtomicLong();

    /** {@code faults} is given a description of each run that differs, fails or hangs, from any thread. */
    Soak(LongFunction<SoakCase> cases, Duration hang, Consumer<String> faults) {
        this.cases = cases;
        this.hang = hang;
        this.faults = faults;
    }

    public static void main(String[] args) throws InterruptedException {
        long runs = Long.parseLong(args[0]);
        long first = args.length > 1 ? Long.parseLong(args[1]) : 1;
        int threads = args.length > 2 ? Integer.parseInt(args[2]) : 2;
        long passed = new Soak(SoakCase::numbered, HANG, System.out::println).run(first, runs, threads);
        Duration used = ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO);
        System.out.printf(
                Locale.ROOT,
                "soak: %d passed, %d failed, %.1f ms of processor time a run%n",
                passed,
                runs - passed,
                used.toNanos() / 1e6 / runs);
        System.exit(passed == runs ? 0 : 1);
    }

    /** Returns how many runs passed. The calling thread is the watchdog. */
    long run(long first, long runs, int threads) throws InterruptedException {
        AtomicLong nextCase = new AtomicLong(first / SoakCase.RUNS);
        List<Thread> runners = Stream.generate(
                        () -> Thread.ofPlatform().daemon().start(() -> takeCases(nextCase, first, first + runs)))
                .limit(threads)
                .toList();
        for (Thread runner : runners) {
            while (!runner.join(hang.dividedBy(10))) {
                underWay.forEach(this::stopIfHung);
            }
        }
        return passed.get();
    }

    private void takeCases(AtomicLong nextCase, long first, long end) {
        for (long number = nextCase.getAndIncrement();
                number * SoakCase.RUNS < end;
                number = nextCase.getAndIncrement()) {
            long from = number * SoakCase.RUNS;
            compare(cases.apply(number), Math.max(first, from), Math.min(end, from + SoakCase.RUNS));
        }
    }

    private void compare(SoakCase soakCase, long first, long end) {
        Answer reference = null;
        for (long run = first; run < end; run++) {
            Settings settings = soakCase.settings(run);
            String name = "run " + run + " (" + Trials.describe(settings) + ")";
            underWay.put(Thread.currentThread(), new Attempt(name, System.nanoTime()));
            String fault;
            try {
                if (reference == null) {
                    reference = Answer.reference(soakCase.model());
                    soakCase.laws().run();
                }
                fault = reference.equals(Answer.of(soakCase.model(), settings)) ? null : " differs";
            } catch (RuntimeException | Error thrown) {
                StringWriter trace = new StringWriter();
                thrown.printStackTrace(new PrintWriter(trace));
                fault = " failed: " + trace;
            }
            if (endedInTime()) {
                if (fault == null) {
                    passed.incrementAndGet();
                } else {
                    faults.accept(name + fault);
                }
            }
        }
    }

    /** Synchronized with {@link #stopIfHung}, so that an interrupt cannot reach the next run. */
    private synchronized boolean endedInTime() {
        Thread.interrupted();
        return underWay.remove(Thread.currentThread()) != null;
    }

    private synchronized void stopIfHung(Thread runner, Attempt attempt) {
        if (System.nanoTime() - attempt.began() > hang.toNanos() && underWay.remove(runner, attempt)) {
            faults.accept(attempt.name() + " hangs. The workers of all runs under way are at:" + workerStacks());
            runner.interrupt();
        }
    }

    private static String workerStacks() {
        return Thread.getAllStackTraces().entrySet().stream()
                .filter(thread -> thread.getKey().getName().startsWith("nudge-worker"))
                .map(thread -> Arrays.stream(thread.getValue())
                        .limit(8)
                        .map(frame -> "\n    " + frame)
                        .collect(Collectors.joining("", "\n  " + thread.getKey().getName(), "")))
                .collect(Collectors.joining());
    }
}
