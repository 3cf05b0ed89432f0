package dev.nudge.engine.run;

import dev.nudge.Protocol;
import dev.nudge.engine.run.result.PhaseReport;
import dev.nudge.engine.run.result.RunReport;
import dev.nudge.engine.spec.Wiring;
import java.util.List;

/** Runs the phases of one run, one after another, on a platform thread that it may use as it likes. */
public interface Executor extends AutoCloseable {
    /** Runs a phase from a time until nothing is left or the run is stopped, and leaves no process behind. */
    void run(Wiring wiring, long start, PhaseReport report);

    /** How it ran them. */
    Summary summary();

    /** Called on the same thread after the last phase. */
    @Override
    default void close() {}

    /** See the components of the same names in {@link RunReport}. */
    record Summary(
            int workers,
            int partitions,
            Protocol protocol,
            List<String> choices,
            List<RunReport.WorkerTime> workerTimes,
            List<RunReport.HoldUp> holdUps) {}
}
