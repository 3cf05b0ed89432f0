package dev.nudge.models.goal;

import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Scenario;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A GOAL schedule, read once and run any number of times. */
public final class GoalSchedule implements Scenario {
    private final String name;
    private final @Nullable Program[] programs;
    private final long largestSend;
    private final boolean oneCpu;

    GoalSchedule(String name, @Nullable Program[] programs) {
        this.name = name;
        this.programs = programs;
        this.largestSend =
                scripts().mapToLong(script -> script.largestSend).max().orElse(-1);
        this.oneCpu = scripts().allMatch(script -> script.cpus == 1);
    }

    /** Reads a schedule, plain or gzipped. */
    public static GoalSchedule load(Path file) {
        return new GoalSchedule(file.toString(), ScheduleReader.read(file));
    }

    @Override
    public void build(Model model, Parameters parameters) {
        Machine machine = Machine.of(parameters);
        boolean rendezvous = largestSend > machine.eagerLimit();
        model.tick(Duration.ofNanos(1));
        Cluster cluster = new Cluster(model, programs, machine, rendezvous, oneCpu);
        if (rendezvous && machine.ack() == 0 && programs.length > 1) {
            model.warn("messages above S=" + machine.eagerLimit() + " bytes use a rendezvous, and ack=0 leaves no"
                    + " lookahead, so this runs as one partition; --set ack=2500 would run in parallel");
        }
        model.output("makespan", result -> {
            if (!result.cutShort()) {
                Leftovers.check(name, cluster, model);
            }
            return Arrays.stream(cluster.finishTimes()).max().orElse(0);
        });
        model.output("finish", result -> cluster.finishTimes());
    }

    private Stream<Script> scripts() {
        return Arrays.stream(programs).filter(Objects::nonNull).map(Program::script);
    }
}
