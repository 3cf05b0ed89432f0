package dev.nudge.engine.kernel;

import dev.nudge.engine.context.BlockingContext;
import dev.nudge.engine.platform.Carrier;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.failure.Backlog;
import dev.nudge.engine.run.result.PhaseReport;
import dev.nudge.engine.run.settings.Threshold;
import dev.nudge.engine.spec.NetworkSpec;
import dev.nudge.engine.spec.PeCode;
import dev.nudge.engine.spec.Wiring;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The processes of one phase. They outlive its partitions, which may be made afresh at any flush. */
public final class PhaseProcesses {
    /** All the processes together may send about this many more messages than they read before they are paced. */
    private static final Threshold SURPLUS = new Threshold("process surplus", 1 << 16, 1);

    final Run run;
    final Wiring wiring;
    final long start;
    final int allowance;
    final boolean namedReadsOnly;
    final int firstLinkPort;

    /** The networks that have a process among their members. */
    final List<NetworkSpec<?>> networks;

    /** By PE, each filled in by the worker that first has the PE. It has no elements in a phase without processes. */
    final @Nullable KernelProcess[] processes;

    public PhaseProcesses(Run run, Wiring wiring, long start, boolean namedReadsOnly) {
        this.run = run;
        this.wiring = wiring;
        this.start = start;
        this.namedReadsOnly = namedReadsOnly;
        this.firstLinkPort = wiring.firstLinkPort();
        this.networks = wiring.networks().stream()
                .filter(network -> wiring.processes() > 0
                        && IntStream.range(network.first(), network.first() + network.size())
                                .anyMatch(pe -> wiring.codeOf(pe) instanceof PeCode.Blocking))
                .toList();
        this.allowance = Math.ceilDiv(SURPLUS.intIn(run.settings()), Math.clamp(wiring.processes() + 1L, 16, 1024));
        this.processes = new KernelProcess
                [wiring.processes() == 0 ? 0 : wiring.directory().size()];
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
                report.add(process.id(), process.counts);
            }
        }
    }

    /** Drops the unread messages, counting them. */
    public void discardInto(Backlog backlog) {
        for (KernelProcess process : processes) {
            if (process != null) {
                process.discardMail(backlog);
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

    @Nullable
    KernelProcess processAt(int pe) {
        return processes.length == 0 ? null : processes[pe];
    }
}
