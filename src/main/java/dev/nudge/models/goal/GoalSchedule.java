package dev.nudge.models.goal;

import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Scenario;
import dev.nudge.models.fabric.Tooling;
import dev.nudge.models.goal.replay.FabricReplay;
import dev.nudge.models.goal.replay.Replay;
import dev.nudge.models.goal.schedule.ReadThresholds;
import dev.nudge.models.goal.schedule.Schedule;
import dev.nudge.models.goal.schedule.ScheduleReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;

/** A GOAL schedule, read once and run any number of times. */
public final class GoalSchedule implements Scenario {
    private final Path file;
    private final Schedule schedule;
    private final int mostSearched;
    private final Tooling tooling;

    private GoalSchedule(Path file, Schedule schedule, int mostSearched, Tooling tooling) {
        this.file = file;
        this.schedule = schedule;
        this.mostSearched = mostSearched;
        this.tooling = tooling;
    }

    /** Reads a schedule, as text or in LogGOPSim's binary form, plain or gzipped. */
    public static GoalSchedule load(Path file) {
        return load(file, Tooling.PLAIN);
    }

    /** As {@link #load(Path)}, with what a run on a fabric is to use. */
    public static GoalSchedule load(Path file, Tooling tooling) {
        return new GoalSchedule(file, ScheduleReader.read(file, ReadThresholds.USUAL), Replay.MOST_SEARCHED, tooling);
    }

    /**
     * The same schedule, for checking Nudge itself. The sizes at which reading and replaying change to another code path
     * are drawn small from a seed, which must not change the result. The file is read again, unless it is a pipe.
     */
    public GoalSchedule withSmallThresholds(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Schedule again = Files.isRegularFile(file) ? ScheduleReader.read(file, ReadThresholds.small(random)) : schedule;
        return new GoalSchedule(file, again, random.nextInt(4), tooling);
    }

    @Override
    public void build(Model model, Parameters parameters) {
        // It is read only if given, so that a plain run's parameters stay the same as in results already saved.
        if (parameters.given().contains("network")
                && parameters.choice("network", "loggops", "fabric").equals("fabric")) {
            FabricReplay.build(model, parameters, schedule, mostSearched, tooling);
        } else {
            Replay.build(model, parameters, schedule, mostSearched);
        }
    }
}
