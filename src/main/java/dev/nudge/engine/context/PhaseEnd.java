package dev.nudge.engine.context;

import dev.nudge.DeadlockException;
import dev.nudge.engine.activity.Agendas;
import dev.nudge.engine.activity.resource.ResourceAudit;
import dev.nudge.engine.platform.Carrier;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.spec.Wiring;
import java.util.List;

/** The end of a phase: tells a finish from a deadlock, warns of what is left unfinished, and unwinds the processes, which nothing else would collect. */
public final class PhaseEnd {
    private static final int MOST_NAMED = 20;

    private PhaseEnd() {}

    /** Call this once nothing runs and nothing is left to happen. */
    public static void finish(Run run, Wiring wiring, List<? extends BlockingContext> processes, Carrier carrier) {
        finish(run, wiring, processes, carrier, () -> unwind(processes, carrier));
    }

    /** As above, with {@code unwindAll} to share out the calls of {@link #unwind}. */
    public static void finish(
            Run run, Wiring wiring, List<? extends BlockingContext> processes, Carrier carrier, Runnable unwindAll) {
        int stuck = 0;
        for (BlockingContext process : processes) {
            process.settle();
            stuck += process.thread.isStuck() ? 1 : 0;
            if (process.awaitsTimeout()) {
                process.totals.markCutShort();
            }
        }
        Agendas agendas = Agendas.of(run);
        if (agendas.awaitTimeouts()) {
            run.totals(0).markCutShort();
        }
        boolean mayBeDeadlock = !run.stopped() && !run.cutShort();
        int activities = mayBeDeadlock ? agendas.countStuck() : 0;
        boolean deadlock = mayBeDeadlock && stuck + activities > 0;
        StringBuilder report = new StringBuilder();
        if (deadlock) {
            processes.stream()
                    .map(process -> process.thread)
                    .filter(ProcessThread::isStuck)
                    .limit(MOST_NAMED)
                    .forEach(thread -> thread.unwindInto(report, carrier));
            agendas.unwindInto(report, Math.max(0, MOST_NAMED - stuck), carrier);
            stuck += activities;
        } else if (!run.stopped()) {
            ResourceAudit.warnings(run).forEach(run.modelSpec()::warn);
            if (run.cutShort()) {
                UnreadMessages.warning(run, processes).ifPresent(run.modelSpec()::warn);
            }
        }
        unwindAll.run();
        if (deadlock) {
            run.stopSignal()
                    .stop(new DeadlockException("deadlock in phase \"" + wiring.name() + "\" at time " + run.endTime()
                            + ":"
                            + report + (stuck > MOST_NAMED ? "\n  and " + (stuck - MOST_NAMED) + " more" : "")
                            + "\nA process that is meant to be left waiting at the end is declared with server()"
                            + (activities > 0
                                    ? ", and such an activity is started with spawnServer(). A slot stays taken until its request is closed."
                                    : ".")));
        }
    }

    /** Ends the threads of some processes. */
    public static void unwind(List<? extends BlockingContext> processes, Carrier carrier) {
        for (BlockingContext process : processes) {
            process.unwind(carrier);
        }
    }
}
