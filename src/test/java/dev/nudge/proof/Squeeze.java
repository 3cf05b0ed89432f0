package dev.nudge.proof;

import dev.nudge.DeadlockException;
import dev.nudge.ModelException;
import dev.nudge.Protocol;
import dev.nudge.Result;
import dev.nudge.Scenario;
import dev.nudge.engine.Engine;
import dev.nudge.engine.run.settings.Observer;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.tools.verify.Trials;
import java.time.Duration;
import java.util.SplittableRandom;

/**
 * Random models in which one more PE fills the heap at a random time and carries on, so that memory runs out at whatever
 * the engine allocates next. A run must give the answer or say that memory ran out, and leave no thread behind. The
 * arguments are the number of runs and the first run's number. Give it a small heap.
 */
public final class Squeeze implements Observer {
    private final Thread[] threads = new Thread[1 << 14];
    private Object[] hoard;

    private Squeeze() {}

    public static void main(String[] args) throws InterruptedException {
        long first = Long.parseLong(args[1]);
        for (long run = first; run < first + Long.parseLong(args[0]); run++) {
            System.out.println(new Squeeze().attempt(run));
        }
    }

    @Override
    public void started(int pe, long now) {
        threads[pe] = Thread.currentThread();
    }

    private String attempt(long run) throws InterruptedException {
        Settings trial = Trials.settings(Settings.DEFAULTS, run);
        Settings settings = trial.protocol() == Protocol.DATA_DRIVEN ? trial.withProtocol(Protocol.SEQUENTIAL) : trial;
        // A class that runs out of memory as it is initialised is lost to the JVM, and so to the later runs.
        Answer expected = Answer.of(withHog(run, false), settings);
        String outcome;
        try {
            outcome = squeeze(run, settings).equals(expected) ? "answered" : "differs in run " + run;
        } catch (DeadlockException deadlock) {
            outcome = Answer.of(deadlock).equals(expected) ? "answered" : "differs in run " + run;
        } catch (ModelException failure) {
            outcome = failure.getCause() instanceof OutOfMemoryError ? "explained" : failure + " in run " + run;
        }
        return threadsEnd() ? outcome : "a thread outlived run " + run;
    }

    private boolean threadsEnd() throws InterruptedException {
        for (Thread thread : threads) {
            if (thread != null && !thread.join(Duration.ofSeconds(10))) {
                return false;
            }
        }
        return HazardsTest.workerThreads().isEmpty();
    }

    private Answer squeeze(long run, Settings settings) {
        Result result;
        try {
            result = Engine.run(withHog(run, true), settings.withObserver(this));
        } finally {
            hoard = null;
            System.gc();
        }
        return Answer.of(result);
    }

    private Scenario withHog(long run, boolean hungry) {
        SplittableRandom random = new SplittableRandom(run);
        long time = random.nextInt(200);
        int crumb = random.nextInt(1 << random.nextInt(20));
        return (model, parameters) -> {
            model.pe("hog").handler(pe -> pe.timer(time, 0L), (pe, timer) -> {
                if (hungry) {
                    fillAllBut(crumb);
                }
            });
            new RandomModel(run, false).build(model, parameters);
        };
    }

    private void fillAllBut(int bytes) {
        Object[] crumb = {new byte[bytes]};
        hoard = crumb;
        for (int size = 1 << 15; size > 0; size >>= 5) {
            try {
                while (true) {
                    Object[] more = new Object[size];
                    more[0] = hoard;
                    hoard = more;
                }
            } catch (OutOfMemoryError full) {
                // Smaller pieces may still fit.
            }
        }
        crumb[0] = null;
    }
}
