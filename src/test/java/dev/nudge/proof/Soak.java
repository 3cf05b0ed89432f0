package dev.nudge.proof;

import dev.nudge.Protocol;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.tools.verify.Trials;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * Random models under random protocols, 1 to 16 workers and disturbance, each compared with the reference executor. The
 * arguments are the number of runs and the first run's number, which alone decides the model and the settings.
 */
public final class Soak {
    private static final long HANG_SECONDS = 60;

    private Soak() {}

    public static void main(String[] args) throws InterruptedException {
        long runs = Long.parseLong(args[0]);
        long first = args.length > 1 ? Long.parseLong(args[1]) : 1;
        int faults = 0;
        for (long run = first; run < first + runs; run++) {
            Optional<String> fault = attempt(run);
            fault.ifPresent(System.out::println);
            faults += fault.isPresent() ? 1 : 0;
        }
        System.out.println("soak: " + (runs - faults) + " passed, " + faults + " failed");
        System.exit(faults == 0 ? 0 : 1);
    }

    /** What went wrong in a run, if anything did. */
    static Optional<String> attempt(long run) throws InterruptedException {
        Settings trial = Trials.settings(Settings.DEFAULTS, run);
        RandomModel model = new RandomModel(run, trial.protocol() == Protocol.DATA_DRIVEN || run % 11 == 0);
        Settings settings = trial.withJumps(model.hasGaps() || run % 7 != 0);
        String name = "run " + run + " (" + Trials.describe(settings) + ") ";
        var same = new FutureTask<>(() -> Answer.reference(model).equals(Answer.of(model, settings)));
        Thread.ofPlatform().daemon().start(same);
        try {
            return same.get(HANG_SECONDS, TimeUnit.SECONDS) ? Optional.empty() : Optional.of(name + "differs");
        } catch (ExecutionException failed) {
            StringWriter trace = new StringWriter();
            failed.getCause().printStackTrace(new PrintWriter(trace));
            return Optional.of(name + "failed: " + trace);
        } catch (TimeoutException hang) {
            same.cancel(true);
            return Optional.of(name + "hangs");
        }
    }
}
