package dev.nudge.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Protocol;
import dev.nudge.Simulation;
import dev.nudge.Sweep;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class CoverageTest {
    private static final double TRUE_MEAN = 1 / (1 - 0.5);

    /** The value of each run is skewed, as a short run's mean wait is: it is 1 plus an exponential. */
    @ParameterizedTest
    @CsvSource({"0.15, 0.35", "0.05, 0.1"})
    void intervalsCoverWhenRunsAreAddedUntilTheyAreNarrow(double precision, double spread) {
        Simulation skewed = Simulation.of((model, _) -> {
                    double[] value = {0};
                    model.pe("dice").handler(pe -> value[0] = 1 + pe.random().exponential(spread), (_, _) -> {});
                    model.output("value", _ -> value[0]);
                })
                .protocol(Protocol.SEQUENTIAL);
        double truth = 1 + spread;

        long covering = LongStream.rangeClosed(1, 2000)
                .mapToObj(seed -> Sweep.of(skewed.seed(seed))
                        .precision(precision, "value", 1000)
                        .cores(1)
                        .run())
                .map(points -> points.getFirst().estimate("value"))
                .filter(estimate -> estimate.low() <= truth && truth <= estimate.high())
                .count();

        assertThat(covering).isBetween(1880L, 1970L);
    }

    /** With 5 replications, intervals from the normal distribution would cover in only 176 of 200. */
    @Test
    void about95PercentOfIntervalsCoverTheMeanResponseOfMm1() {
        Simulation queue = Simulation.of(new SingleServer())
                .set("load", 0.5)
                .set("customers", 3000)
                .set("warmUp", 100);

        long covering = LongStream.rangeClosed(1, 200)
                .mapToObj(seed -> Sweep.of(queue.seed(seed)).replications(5).run())
                .map(points -> points.getFirst().estimate("meanResponse"))
                .filter(estimate -> estimate.low() <= TRUE_MEAN && TRUE_MEAN <= estimate.high())
                .count();

        System.out.println(covering + " of 200 intervals cover the true mean");
        // 190, give or take two and a half standard deviations of the binomial.
        assertThat(covering).isBetween(183L, 197L);
    }
}
