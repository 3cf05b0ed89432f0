package dev.nudge.tools.scaling;

import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.EndTime;
import dev.nudge.models.Phold;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The speed-up of three kinds of model on 1, 2, 4 and more workers. */
public final class ScalingSurvey {
    /** All are PHOLD, in which any PE may send to any other. */
    public enum Workload {
        /** Events of about a microsecond: the best that the machine can do. */
        COSTLY_EVENTS("65536", "1", "500"),
        /** Events that do nothing, so that memory and the messages between cores set the limit. */
        CHEAP_EVENTS("262144", "1", "0"),
        /** Few events within a lookahead, so that synchronisation sets the limit. */
        SMALL_MODEL("1024", "16", "0");

        private final String pes;
        private final String population;
        private final String work;

        Workload(String pes, String population, String work) {
            this.pes = pes;
            this.population = population;
            this.work = work;
        }

        private Settings settings() {
            return Settings.DEFAULTS
                    .withParameter("pes", pes)
                    .withParameter("population", population)
                    .withParameter("work", work)
                    .withUntil(new EndTime.Ticks(Long.MAX_VALUE / 2));
        }
    }

    /** One measurement. Its speed-up is against one worker. */
    public record Point(Workload workload, int workers, double eventsPerSecond, double speedUp) {}

    private ScalingSurvey() {}

    /** The powers of two below a number of cores, and that number. */
    public static List<Integer> workerCounts(int cores) {
        return IntStream.concat(IntStream.iterate(1, count -> count < cores, count -> 2 * count), IntStream.of(cores))
                .boxed()
                .toList();
    }

    /** Measures every workload on every count, in about some time in all. */
    public static List<Point> measure(int cores, Duration length) {
        List<Integer> counts = workerCounts(cores);
        // Half of each run is for the JIT compiler and the tuner.
        Duration half = length.dividedBy(2L * counts.size() * Workload.values().length);
        List<Point> points = new ArrayList<>();
        for (Workload workload : Workload.values()) {
            double alone = 0;
            for (int workers : counts) {
                double rate = SpeedMeter.eventsPerSecond(
                        new Phold(), workload.settings().withWorkers(workers), half, half);
                alone = workers == 1 ? Math.max(1, rate) : alone;
                points.add(new Point(workload, workers, rate, rate / alone));
            }
        }
        return points;
    }
}
