package dev.nudge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.proof.Ways;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

/** Times in the model's unit, metrics outside the digest, and the end of a model's work. */
class MeasuringTest {
    private static Scenario holdingInHours(long ticksPerHour) {
        return (model, _) -> {
            model.unit("h", ticksPerHour);
            model.group("clerk", 3).process(pe -> {
                for (int job = 0; job < 200; job++) {
                    pe.hold(pe.ticks(pe.random().exponential(0.4)));
                }
            });
        };
    }

    @Test
    void aTickThatIsTooCoarseForTheTimesIsNamed() {
        assertThat(Ways.agreed(holdingInHours(10)).warnings())
                .singleElement()
                .asString()
                .contains("too coarse", "of 600 times", "model.unit(\"h\"");
        assertThat(Ways.agreed(holdingInHours(1000)).warnings()).isEmpty();
    }

    @Test
    void convertingNeedsAUnitAndATime() {
        Ways.fails(
                (model, _) -> model.pe("clerk").process(pe -> pe.hold(pe.ticks(0.4))),
                ModelException.class,
                "names no unit",
                "(MeasuringTest.java:");
        for (double time : new double[] {-1, Double.NaN, 1e30}) {
            Ways.fails(
                    (model, _) -> {
                        model.unit("h", 1000);
                        model.pe("clerk").process(pe -> pe.hold(pe.ticks(time)));
                    },
                    ModelException.class,
                    "but a time is");
        }
    }

    private static Result counting(boolean withExtra) {
        return Ways.agreed((model, _) -> {
            Metric extra = withExtra ? model.counter("extra").outsideDigest() : null;
            Metric jobs = model.counter("jobs");
            model.pe("clerk").process(pe -> {
                pe.add(jobs, 1);
                if (extra != null) {
                    pe.add(extra, 5);
                }
            });
        });
    }

    @Test
    void aMetricOutsideTheDigestMayComeBeforeTheOthers() {
        Result gained = counting(true);
        assertThat(gained.metric("extra").total()).isEqualTo(5);
        assertThat(gained.digest()).isEqualTo(counting(false).digest());
    }

    private static Scenario workEndingAt(long end) {
        return (model, _) -> {
            Metric busy = model.level("busy").sampledEvery(10);
            Metric lamps = model.level("lamps").sampledEvery(10);
            model.pe("clerk").process(pe -> {
                pe.add(busy, 1);
                pe.hold(25);
                pe.add(busy, -1);
                pe.hold(50);
                pe.add(lamps, 4);
                pe.hold(1000);
            });
            model.until(100);
            model.workEndsAt(() -> OptionalLong.of(end));
        };
    }

    @Test
    void shiftsAfterTheWorkLeaveAResourcesUtilizationAlone() {
        Result result = Ways.agreed((model, _) -> {
            model.until(1000);
            model.workEndsAt(() -> OptionalLong.of(40));
            model.pe("desk").process(pe -> {
                Resource clerks = pe.resource("clerks", 1);
                pe.schedule(30, _ -> clerks.setCapacity(2));
                pe.schedule(60, _ -> clerks.setCapacity(9));
                try (var _ = clerks.acquire()) {
                    pe.hold(40);
                }
            });
        });
        assertThat(result.outputs()).containsEntry("clerks.utilization", 40.0 / 50);
    }

    @Test
    void averagesEndWithTheWorkUnlessTheLevelChangedLater() {
        Result result = Ways.agreed(workEndingAt(25));
        assertThat(result.measuredUntil()).isEqualTo(25);
        assertThat(result.cutShort()).isFalse();
        assertThat(result.metric("busy").series()).extracting(Measurement::mean).containsExactly(1.0, 1.0, 1.0);
        assertThat(result.metric("lamps").series()).hasSize(3);
        assertThat(result.metric("lamps").mean()).isNaN();
        Ways.fails(workEndingAt(90), ModelException.class, "it gave the time 90, but the run went from 0 to 75");
    }
}
