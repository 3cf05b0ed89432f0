package dev.nudge.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.engine.platform.Cores;
import dev.nudge.tools.scaling.ScalingSurvey;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class DoctorScalingTest {
    @Test
    void theCountsDoubleUpToTheCores() {
        assertThat(ScalingSurvey.workerCounts(1)).containsExactly(1);
        assertThat(ScalingSurvey.workerCounts(8)).containsExactly(1, 2, 4, 8);
        assertThat(ScalingSurvey.workerCounts(12)).containsExactly(1, 2, 4, 8, 12);
    }

    @Test
    void aLengthNeedsScalingAndMustBePositive() {
        assertThat(Cli.run("doctor", "--seconds", "5").err()).contains("--seconds needs --scaling");
        assertThat(Cli.run("doctor", "--scaling", "--seconds", "0").err()).contains("--seconds must be at least 1");
    }

    @Test
    @Tag("slow")
    void everyWorkloadIsMeasuredOnEveryCount() {
        var points = Cli.succeeds("doctor", "--scaling", "--seconds", "1", "--json")
                .json()
                .get("scaling");

        assertThat(points.size())
                .isEqualTo(3 * ScalingSurvey.workerCounts(Cores.usable()).size());
        assertThat(points.get(0).get("workload").asString()).isEqualTo("costly-events");
        assertThat(points.get(0).get("eventsPerSecond").asLong()).isPositive();
        assertThat(points.get(0).get("speedUp").asDouble()).isEqualTo(1);
    }
}
