package dev.nudge.run;

import dev.nudge.DeadlockException;
import dev.nudge.blueprint.Wiring;
import dev.nudge.platform.Carrier;
import java.util.List;

/** The end of a phase: tells a finish from a deadlock, and unwinds the processes, which nothing else would collect. */
public final class Curtain {
    private static final int MOST_NAMED = 20;

    private Curtain() {}

    /** Call this once nothing runs and nothing is left to happen. */
    public static void fall(Run run, Wiring wiring, List<? extends ProcessActor> processes, Carrier carrier) {
        fall(run, wiring, processes, carrier, () -> unwind(processes, carrier));
    }

    /** As above, with {@code unwindAll} to share out the calls of {@link #unwind}. */
    public static void fall(
            Run run, Wiring wiring, List<? extends ProcessActor> processes, Carrier carrier, Runnable unwindAll) {
        int stuck = 0;
        for (ProcessActor process : processes) {
            process.settle();
            stuck += process.isStuck() ? 1 : 0;
            if (process.awaitsTimeout()) {
                process.ledger.markCutShort();
            }
        }
        boolean deadlock = stuck > 0 && !run.stopped() && !run.cutShort();
        StringBuilder report = new StringBuilder();
        if (deadlock) {
            processes.stream()
                    .filter(ProcessActor::isStuck)
                    .limit(MOST_NAMED)
                    .forEach(process -> process.unwindInto(report, carrier));
        }
        unwindAll.run();
        if (deadlock) {
            run.brake()
                    .stop(new DeadlockException(
                            "deadlock in phase \"" + wiring.name() + "\" at time " + run.endTime() + ":"
                                    + report + (stuck > MOST_NAMED ? "\n  and " + (stuck - MOST_NAMED) + " more" : "")
                                    + "\nA process that may be left waiting at the end is declared with server()."));
        }
    }

    /** Ends the threads of some processes. */
    public static void unwind(List<? extends ProcessActor> processes, Carrier carrier) {
        for (ProcessActor process : processes) {
            process.unwind(carrier);
        }
    }
}
