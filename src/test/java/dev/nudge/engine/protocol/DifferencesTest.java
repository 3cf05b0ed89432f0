package dev.nudge.engine.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nudge.Group;
import dev.nudge.InputException;
import dev.nudge.Link;
import dev.nudge.Model;
import dev.nudge.Pe;
import dev.nudge.Protocol;
import dev.nudge.Result;
import dev.nudge.Scenario;
import dev.nudge.Simulation;
import dev.nudge.models.Airports;
import dev.nudge.models.Jacobi;
import dev.nudge.models.Matmul;
import dev.nudge.models.Phold;
import dev.nudge.tools.studies.Study;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;

/** The protocols give one answer, but in ways that really differ. One worker makes the counts repeat. */
class DifferencesTest {
    private static Simulation linkByLink(Scenario scenario) {
        return Simulation.of(scenario).workers(1).partitionPerPe();
    }

    private static long count(Simulation simulation, String counter) {
        return simulation.run().counters().get(counter);
    }

    @Test
    void distanceTakesFewerWindowsThanGlobalAndGlobalFewerThanQuantum() {
        Simulation airports = linkByLink(new Airports()).protocol(Protocol.WINDOW);
        long global = count(airports, "windows");
        assertThat(count(airports.bounds(Protocol.Bounds.DISTANCE), "windows")).isLessThan(global);
        assertThat(count(airports.protocol(Protocol.QUANTUM), "windows")).isGreaterThan(global);
    }

    @Test
    void cancellationDeliversFewerNulls() {
        Simulation airports = linkByLink(new Airports()).until(200_000);
        Result cancelling = airports.protocol(Protocol.NULL_CANCEL).run();
        assertThat(cancelling.counters().get("nullsCancelled")).isPositive();
        assertThat(cancelling.counters().get("nullMessages"))
                .isLessThan(count(airports.protocol(Protocol.NULL_MESSAGE), "nullMessages") / 2);
    }

    @Test
    void appointmentsSpareAFastWriterItsBounds() {
        Simulation pipeline = linkByLink((model, parameters) -> {
                    Pe writer = model.pe("writer");
                    Pe reader = model.pe("reader");
                    Link<Long> link = model.link(writer, reader, 5);
                    writer.handler(pe -> pe.timer(1, 0L), (pe, timer) -> {
                        pe.timer(1, 0L);
                        if (pe.now() % 1000 == 0) {
                            pe.send(link, pe.now());
                        }
                    });
                    reader.handler((pe, message) -> {});
                })
                .until(100_000);
        assertThat(count(pipeline.protocol(Protocol.APPOINTMENT), "boundsComputed"))
                .isPositive()
                .isLessThan(count(pipeline.protocol(Protocol.POKE_EAGER), "boundsComputed") / 10);
    }

    @Test
    void aClockedReaderAsksLessWhenItSamples() {
        List<List<Object>> rows = Study.APPOINTMENTS.run().tables().getLast().rows();
        assertThat(rows).extracting(List::getFirst).containsExactly("sampled", "appointments");
        assertThat((long) rows.getFirst().get(1)).isPositive().isLessThan((long)
                rows.getLast().get(1));
    }

    @Test
    void namedReadsWaitOnNoBound() {
        for (Protocol protocol : EnumSet.range(Protocol.POKE, Protocol.DATA_DRIVEN)) {
            Simulation jacobi = linkByLink(new Jacobi()).workers(2).protocol(protocol);
            assertThat(jacobi.run().counters())
                    .containsEntry("boundWaits", 0L)
                    .containsEntry("appointmentRequests", 0L);
        }
        assertThat(count(linkByLink(new Jacobi()).set("read", "multi"), "boundWaits"))
                .isPositive();
    }

    @Test
    void aMultiReadWaitsOnlyOnTheLinksThatItNames() {
        Result result = linkByLink((model, parameters) -> {
                    Group pes = model.group("pe", 3);
                    Link<Long> named = model.link(pes.get(1), pes.get(0), 1);
                    Link<Long> other = model.link(pes.get(2), pes.get(0), 1);
                    Link<Long> back = model.link(pes.get(0), pes.get(2), 1);
                    pes.get(0)
                            .process(pe ->
                                    pe.send(back, pe.read(named, 1_000_000).orElse(0L)));
                    pes.get(1).process(pe -> {});
                    pes.get(2).process(pe -> pe.send(other, pe.readLong(back)));
                })
                .protocol(Protocol.POKE_EAGER)
                .run();
        // Waiting for the other link too would take a flush to jump the gap, besides the one that finds the end.
        assertThat(result.counters()).containsEntry("flushes", 1L);
    }

    @Test
    void withoutJumpsNullsCreep() {
        Simulation sparse = linkByLink(new Phold())
                .set("pes", 2)
                .set("population", 1)
                .set("lookahead", 1)
                .set("mean", 1000)
                .until(20_000);
        Simulation nulls = sparse.protocol(Protocol.NULL_MESSAGE);
        assertThat(count(nulls.jumps(false), "nullMessages"))
                .isGreaterThan(10_000)
                .isGreaterThan(20 * count(nulls, "nullMessages"));
        assertThat(count(sparse.protocol(Protocol.QUANTUM).jumps(false), "windows"))
                .isGreaterThan(10_000);
    }

    @Test
    void nullsFollowEveryEventOnALinkButEverySliceOnANetworkAsTheManualSays() throws IOException {
        assertThat(nullsFromATicker((model, pes) -> model.link(pes.get(0), pes.get(1), 5000)))
                .isGreaterThan(900);
        assertThat(nullsFromATicker((model, pes) -> model.network(pes, 5000))).isBetween(1L, 900L);
        assertThat(Files.readAllLines(Path.of("docs/protocols.md")))
                .filteredOn(line -> line.startsWith("| `null-message`"))
                .singleElement()
                .asString()
                .contains("on a link after every event", "on a network after every slice");
    }

    /** One of two PEs has 1,000 events, and sends nothing. */
    private static long nullsFromATicker(BiConsumer<Model, Group> connect) {
        Simulation ticker = linkByLink((model, parameters) -> {
            Group pes = model.group("pe", 2);
            connect.accept(model, pes);
            pes.get(0).handler(pe -> pe.timer(1, 0L), (pe, timer) -> pe.timer(pe.now() < 1000 ? 1 : 20_000, 0L));
            pes.get(1).handler((pe, message) -> {});
        });
        return count(ticker.until(20_000).protocol(Protocol.NULL_MESSAGE), "nullMessages");
    }

    @Test
    void dataDrivenRefusesWhatItCannotOrder() {
        assertThatThrownBy(Simulation.of(new Phold()).protocol(Protocol.DATA_DRIVEN)::run)
                .isInstanceOf(InputException.class)
                .hasMessageContaining("pe[0] is a handler");
        assertThatThrownBy(Simulation.of(new Matmul())
                        .set("read", "multi")
                        .protocol(Protocol.DATA_DRIVEN)
                        .workers(2)::run)
                .isInstanceOf(InputException.class)
                .hasMessageContaining("ordered read");
    }
}
