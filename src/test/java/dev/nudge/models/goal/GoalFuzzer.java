package dev.nudge.models.goal;

import dev.nudge.DeadlockException;
import dev.nudge.InputException;
import dev.nudge.ModelException;
import dev.nudge.Simulation;
import java.io.ByteArrayInputStream;
import java.io.IOException;

/** A Jazzer target: any bytes give a result, or an error that says where. */
public final class GoalFuzzer {
    /** A legal schedule may be large, and running those would only slow the search. */
    private static final int MOST_RANKS_RUN = 64;

    private GoalFuzzer() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
        Program[] programs;
        try {
            programs = ScheduleReader.read("f", new ByteArrayInputStream(bytes));
        } catch (IOException damagedGzip) {
            return;
        } catch (InputException refusal) {
            if (!refusal.getMessage().matches("(?s)f:\\d+: .+")) {
                throw refusal;
            }
            return;
        }
        try {
            if (programs.length <= MOST_RANKS_RUN) {
                Simulation.of(new GoalSchedule("f", programs)).workers(1).run();
            }
        } catch (DeadlockException | ModelException unfinished) {
            if (!unfinished.getMessage().contains(", line ")) {
                throw unfinished;
            }
        }
    }
}
