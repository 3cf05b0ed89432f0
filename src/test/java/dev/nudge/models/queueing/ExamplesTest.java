package dev.nudge.models.queueing;

import static dev.nudge.models.queueing.Networks.output;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Measurement;
import dev.nudge.Result;
import dev.nudge.Simulation;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Each example shows what its comment says. */
@Tag("slow")
class ExamplesTest {
    private static Simulation example(String name) {
        return Simulation.of(QueueingNetwork.load(Path.of("examples", name + ".yaml")));
    }

    @Test
    void theCallCentreLosesMostCallersInTheMorningAndFewerMembers() {
        Result result = example("call-centre").run();
        assertThat(output(result, "stations.agents.classes.member.renegedShare"))
                .isLessThan(output(result, "stations.agents.classes.public.renegedShare") / 2);
        List<Measurement> failed = result.metric("failed").series();
        assertThat(failed.get(3).total()).isGreaterThan(3 * failed.get(9).total());
    }

    @Test
    void hedgingCutsTheTailForFewRequests() {
        Simulation search = example("fan-out").set("until", 20_000);
        Result hedged = search.run();
        Result plain = search.set("stations.search.hedge.times", 0).run();
        assertThat(hedged.metric("endToEnd").percentile(99))
                .isLessThan(plain.metric("endToEnd").percentile(99) / 2);
        assertThat(output(hedged, "stations.search.requestsPerCall")).isBetween(4.0, 4.3);
    }

    @Test
    void theRetryStormOutlastsItsCauseUnlessTheNewestAreServedFirst() {
        List<Measurement> completed =
                example("retry-storm").run().metric("completed").series();
        assertThat(completed.get(40).total()).isGreaterThan(250);
        assertThat(completed.getLast().total()).isZero();
        Result cured = example("retry-storm")
                .set("stations.service.discipline", "lifo")
                .run();
        assertThat(cured.metric("completed").series().getLast().total()).isGreaterThan(250);
    }
}
