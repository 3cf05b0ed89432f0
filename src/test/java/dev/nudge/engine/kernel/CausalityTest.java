package dev.nudge.engine.kernel;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nudge.Context;
import dev.nudge.Group;
import dev.nudge.Link;
import dev.nudge.Scenario;
import dev.nudge.Simulation;
import dev.nudge.engine.spec.LinkSpec;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The engine is made wrong, by a link that is quicker than the kernel was told, and must notice. */
class CausalityTest {
    /** Sends a message that takes one tick on a link declared with a long latency. */
    private static void sendTooSoon(Context pe, Link<Long> link) throws ReflectiveOperationException {
        var latency = LinkSpec.class.getDeclaredField("latency");
        latency.setAccessible(true);
        latency.setLong(link, 1);
        pe.send(link, 0L);
    }

    @ParameterizedTest
    @CsvSource({"handler, 2", "handler, 1", "process, 2", "process, 1"})
    void aMessageInItsReceiversPastStopsTheRun(String receiver, int partitions) {
        Scenario scenario = (model, parameters) -> {
            Group first = model.pe("receiver");
            Group others = model.group("other", 63);
            Link<Long> link = model.link(others.get(62), first.get(0), 10_000);
            model.until(100_000);
            if (receiver.equals("handler")) {
                first.handler(pe -> pe.timer(1, 0L), (pe, message) -> pe.timer(1, 0L));
            } else {
                first.server(pe -> {
                    while (true) {
                        pe.read(link, 10);
                    }
                });
            }
            others.handler(pe -> pe.timer(10, 0L), (pe, message) -> {
                if (pe.index() == 62 && pe.now() == 50_010) {
                    sendTooSoon(pe, link);
                }
                pe.timer(10, 0L);
            });
        };

        assertThatThrownBy(() -> Simulation.of(scenario)
                        .workers(1)
                        .partitions(partitions)
                        .run())
                .hasStackTraceContaining(
                        "causality was violated: a message from other[62] for time 50011 reached receiver");
    }
}
