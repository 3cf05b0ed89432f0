package dev.nudge.engine.kernel.process;

import dev.nudge.engine.context.BlockingContext;
import dev.nudge.engine.platform.Carrier;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.failure.Backlog;
import dev.nudge.engine.run.result.PhaseReport;
import dev.nudge.engine.run.settings.Threshold;
import dev.nudge.engine.spec.PeCode;
import dev.nudge.engine.spec.Wiring;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The processes of one phase. They outlive its partitions, which may be made afresh at any flush. */
public final class PhaseProcesses {
    /** All the processes together may send about this many more messages than they read before they are paced. */
    private static final Threshold SURPLUS = new Threshold("process surplus", 1 << 16, 1);

    /** A process that has outlasted this many slices lets the calendar catch up, so that it cannot starve the rest. */
    private static final Threshold MOST_SLICES = new Threshold("slices of a process", 1024, 0);

    public final Run run;
    public final Wiring wiring;
    public final long start;
    public final int firstLinkPort;
    final int allowance;
    final int mostSlices;
    final boolean namedReadsOnly;

    /** By PE, each filled in by the worker that first has the PE. It has no elements in a phase without processes. */
    private final @Nullable KernelProcess[] processes;

    public PhaseProcesses(Run run, Wiring wiring, long start, boolean namedReadsOnly) {
        this.run = run;
        this.wiring = wiring;
        this.start = start;
        this.namedReadsOnly = namedReadsOnly;
        this.firstLinkPort = wiring.firstLinkPort();
        this.allowance = Math.ceilDiv(SURPLUS.intIn(run.settings()), Math.clamp(wiring.processes() + 1L, 16, 1024));
        this.mostSlices = MOST_SLICES.intIn(run.settings());
        this.processes = new KernelProcess
                [wiring.processes() == 0 ? 0 : wiring.directory().size()];
    }

    public @Nullable KernelProcess processAt(int pe) {
        return processes.length == 0 ? null : processes[pe];
    }

    /** Puts a process under a partition's scheduler, and makes it if this is its first partition. */
    public void place(int pe, PeCode.Blocking code, Scheduler scheduler) {
        KernelProcess process = processes[pe];
        if (process == null) {
            process = new KernelProcess(this, code, pe, scheduler);
            processes[pe] = process;
        }
        process.join(scheduler);
    }

    /** The processes by rising id. */
    public List<BlockingContext> processes() {
        List<BlockingContext> present = new ArrayList<>(wiring.processes());
        for (KernelProcess process : processes) {
            if (process != null) {
                present.add(process);
            }
        }
        return present;
    }

    public void countInto(PhaseReport report) {
        for (KernelProcess process : processes) {
            if (process != null) {
                process.countInto(report);
            }
        }
    }

    /** Drops the unread messages, counting them. */
    public void discardInto(Backlog backlog) {
        for (KernelProcess process : processes) {
            if (process != null) {
                process.discardInto(backlog);
            }
        }
    }

    /** Ends the threads of the processes. */
    public void unwind(Carrier carrier) {
        for (KernelProcess process : processes) {
            if (process != null) {
                process.unwind(carrier);
            }
        }
    }
}
