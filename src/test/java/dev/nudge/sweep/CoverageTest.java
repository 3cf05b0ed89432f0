package dev.nudge.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Simulation;
import dev.nudge.Sweep;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class CoverageTest {
    private static final double TRUE_MEAN = 1 / (1 - 0.5);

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
