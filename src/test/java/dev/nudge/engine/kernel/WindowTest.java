package dev.nudge.engine.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Group;
import dev.nudge.Link;
import dev.nudge.Pe;
import dev.nudge.Scenario;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.proof.Answer;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WindowTest {
    /**
     * The ticker wakes each reader before the reader's own group has had its turn in the window. The reader then holds a
     * message from within the window, and must still wait for an earlier one from its neighbour.
     */
    @Test
    void aProcessWokenByAnotherGroupWaitsForItsOwn() {
        Scenario scenario = (model, parameters) -> {
            int sites = 100;
            Pe ticker = model.pe("ticker");
            Group neighbours = model.group("neighbour", sites);
            Group readers = model.group("reader", sites);
            List<List<Link<Long>>> links = IntStream.range(0, sites)
                    .mapToObj(i -> List.<Link<Long>>of(
                            model.link(ticker, readers.get(i), 100),
                            model.link(ticker, readers.get(i), 250),
                            model.link(neighbours.get(i), readers.get(i), 1)))
                    .toList();
            model.until(20_000);
            ticker.handler(pe -> pe.timer(0, 0L), (pe, timer) -> {
                for (List<Link<Long>> site : links) {
                    pe.send(site.get(0), 0L);
                    pe.send(site.get(1), 1L);
                }
                pe.timer(200, 0L);
            });
            neighbours.handler(pe -> pe.timer(0, 0L), (pe, timer) -> {
                if (pe.now() > 200 && pe.now() % 200 == 30) {
                    pe.send(links.get(pe.index()).get(2), 2L);
                }
                pe.timer(10, 0L);
            });
            readers.server(pe -> {
                List<Link<Long>> own = links.get(pe.index());
                pe.read(own.get(0));
                while (true) {
                    pe.read(own.get(0));
                    pe.readAny(own.subList(1, 3));
                    pe.readAny(own.subList(1, 3));
                }
            });
        };

        assertThat(Answer.of(scenario, Settings.DEFAULTS.withWorkers(1))).isEqualTo(Answer.reference(scenario));
    }
}
