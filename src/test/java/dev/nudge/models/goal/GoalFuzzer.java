package dev.nudge.models.goal;

import dev.nudge.DeadlockException;
import dev.nudge.InputException;
import dev.nudge.ModelException;
import dev.nudge.Simulation;
import dev.nudge.models.goal.replay.Replay;
import dev.nudge.models.goal.schedule.ReadThresholds;
import dev.nudge.models.goal.schedule.Schedule;
import dev.nudge.models.goal.schedule.ScheduleReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;

/** A Jazzer target: any bytes give a result, or an error that says where. */
public final class GoalFuzzer {
    /** A legal schedule may be large, and running those would only slow the search. */
    private static final int MOST_RANKS_RUN = 64;

    private GoalFuzzer() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
        Schedule schedule;
        try {
            schedule = ScheduleReader.read("f", new ByteArrayInputStream(bytes), ReadThresholds.USUAL);
        } catch (IOException damagedGzip) {
            return;
        } catch (InputException refusal) {
            // Text has lines, and the binary form has none.
            boolean hasLine = refusal.getMessage().matches("(?s)f:\\d+: .+");
            if (!hasLine && !refusal.getMessage().matches("f: .*(rank|header|block|LogGOPSim|endian).*")) {
                throw refusal;
            }
            return;
        }
        try {
            if (schedule.ranks() <= MOST_RANKS_RUN) {
                Simulation.of((model, parameters) -> Replay.build(model, parameters, schedule, Replay.MOST_SEARCHED))
                        .workers(1)
                        .run();
            }
        } catch (DeadlockException | ModelException unfinished) {
            if (!unfinished.getMessage().matches("(?s).*, (line|operation) \\d.*")) {
                throw unfinished;
            }
        }
    }
}
