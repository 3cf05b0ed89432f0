package dev.nudge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.nudge.models.Phold;
import dev.nudge.proof.Ways;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** The documented rules, with answers worked out from them, on the reference executor and under every protocol. */
class SemanticsTest {
    @Test
    void aWholeNumberReadAsAnIntegerIsExplained() {
        Scenario counting = (model, parameters) -> model.pe("counter")
                .<Integer>handler(pe -> pe.timer(5, 7), (pe, message) -> pe.timer(5, message.payload() + 1));

        assertThatThrownBy(() -> Simulation.of(counting).run())
                .isInstanceOf(ModelException.class)
                .hasMessageContainingAll("counter failed at time 5", "the payload 7 is a long", "SemanticsTest.java");
    }

    /** A writer and a reader on a link of latency 10. The reader's log is the output. */
    private static Result exchange(BiConsumer<ProcessContext, Link<Long>> writer, Reading reader) {
        return Ways.agreed(pair(Link.Sync.DEFAULT, writer, reader));
    }

    private interface Reading {
        void run(ProcessContext pe, Link<Long> link, List<Object> log);
    }

    private static Scenario pair(Link.Sync sync, BiConsumer<ProcessContext, Link<Long>> writer, Reading reader) {
        return (model, parameters) -> {
            Pe from = model.pe("writer");
            Pe to = model.pe("reader");
            Link<Long> link = model.<Long>link(from, to, 10).named("wire").sync(sync);
            List<Object> log = new ArrayList<>();
            from.process(pe -> writer.accept(pe, link));
            to.process(pe -> reader.run(pe, link, log));
            model.output("log", result -> log);
        };
    }

    private static void logs(Result result, Object... expected) {
        assertThat(result.outputs().get("log")).hasToString(List.of(expected).toString());
    }

    private static void readThree(ProcessContext pe, Link<Long> link, List<Object> log) {
        for (int i = 0; i < 3; i++) {
            log.add(pe.readLong(link) + "@" + pe.now());
        }
    }

    @Test
    void aReadWaitsForItsMessageButNeverTurnsTheClockBack() {
        Result result = exchange(
                (pe, link) -> {
                    pe.send(link, 1);
                    pe.send(link, 2, 5);
                },
                (pe, link, log) -> {
                    log.add(pe.readLong(link) + "@" + pe.now());
                    pe.hold(100);
                    log.add(pe.read(link) + "@" + pe.now());
                });
        logs(result, "1@10", "2@110");
        assertThat(result.events()).isEqualTo(2);
        assertThat(result.endTime()).isEqualTo(110);
    }

    @Test
    void aMessageAtTheDeadlineIsInTime() {
        logs(
                exchange((pe, link) -> pe.send(link, 7), (pe, link, log) -> {
                    for (long timeout : new long[] {0, 9, 1, 5}) {
                        log.add(pe.read(link, timeout).orElse(-1L) + "@" + pe.now());
                    }
                }),
                "-1@0",
                "-1@9",
                "7@10",
                "-1@15");
    }

    @Test
    void aLoweredLatencyWaitsForTheOldOneToRunOut() {
        logs(
                exchange(
                        (pe, link) -> {
                            pe.setLatency(link, 2);
                            for (long value = 1; value <= 3; value++) {
                                pe.send(link, value);
                                pe.hold(6);
                            }
                        },
                        SemanticsTest::readThree),
                "1@10",
                "2@10",
                "3@14");
    }

    @Test
    void aSampleIsTheLatestValueSoFar() {
        Scenario sampling = pair(
                Link.Sync.SAMPLED,
                (pe, link) -> LongStream.of(0, 1, 2, 20).forEach(delay -> pe.send(link, delay, delay)),
                (pe, link, log) -> LongStream.of(9, 2, 9, 10).forEach(wait -> {
                    pe.hold(wait);
                    log.add(pe.sample(link).orElse(-1L));
                }));
        logs(Ways.agreed(sampling), -1, 1, 2, 20);
    }

    @Test
    void eachReaderOfAFacilityReadsItsOwnWay() {
        Scenario bus = (model, parameters) -> {
            Group writers = model.group("writer", 2);
            Pe all = model.pe("all");
            Pe latest = model.pe("latest");
            Facility<String> facility = model.<String>facility("bus", 5)
                    .writer(writers.get(0))
                    .reader(all, Link.Sync.APPOINTMENTS)
                    .writer(writers.get(1))
                    .reader(latest, Link.Sync.SAMPLED);
            String[] log = new String[2];
            writers.process(pe -> {
                pe.hold(2 - pe.index());
                pe.write(facility, pe.name());
            });
            all.process(pe ->
                    log[0] = pe.read(facility).payload() + pe.read(facility).payload());
            latest.process(pe -> {
                pe.hold(7);
                log[1] = pe.sample(facility).orElseThrow();
            });
            model.output("log", result -> log);
        };
        logs(Ways.agreed(bus), "writer[1]writer[0]", "writer[0]");
    }

    @Test
    void anEffectFollowsItsCauseWithinOneTime() {
        Scenario relay = (model, parameters) -> {
            Group nodes = model.group("node", 3);
            Network<String> network = model.network(nodes, 0);
            List<String> log = new ArrayList<>();
            nodes.get(0).<String>handler((pe, message) -> pe.send(network, 1, "relayed"));
            nodes.get(1).<String>handler((pe, message) -> log.add(message.payload()));
            nodes.get(2).process(pe -> {
                pe.send(network, 0, "go");
                pe.send(network, 1, "direct");
            });
            model.output("log", result -> log);
        };
        logs(Ways.agreed(relay), "direct", "relayed");
    }

    @Test
    void metricsAreExactAndLeaveOutTheWarmUp() {
        Result result = Ways.agreed((model, parameters) -> {
            Metric count = model.counter("count").startingAt(10);
            Metric level = model.level("level").startingAt(10);
            Metric values = model.histogram("values").startingAt(10);
            model.group("pe", 2).process(pe -> {
                for (int i = 1; i <= 3; i++) {
                    pe.add(count, i);
                    pe.add(level, 1);
                    pe.record(values, 100L * i);
                    pe.hold(10);
                }
            });
        });
        assertThat(result.metric("count").total()).isEqualTo(10);
        assertThat(result.metric("level").mean()).isEqualTo(5.0);
        assertThat(result.metric("values").mean()).isEqualTo(250.0);
        assertThat(result.metric("values").percentile(100)).isEqualTo(300);
    }

    @Test
    void aPhaseStartsWhereTheLastEnded() {
        Result result = Ways.agreed((model, parameters) -> {
            Group pes = model.group("pe", 2);
            long[] starts = new long[2];
            model.phase("first");
            pes.process(pe -> pe.hold(10 + 5L * pe.index()));
            model.then(() -> {
                model.phase("second");
                pes.handler(pe -> starts[pe.index()] = pe.now(), (pe, message) -> {});
            });
            model.output("log", _ -> starts);
        });
        logs(result, 15, 15);
        assertThat(result.phases()).extracting(Result.Phase::name).containsExactly("first", "second");
    }

    @Test
    void theDigestCoversPayloadsAndTheSeed() {
        LongFunction<Long> sending =
                value -> exchange((pe, link) -> pe.send(link, value), (pe, link, log) -> pe.read(link))
                        .digest();
        assertThat(sending.apply(1)).isNotEqualTo(sending.apply(2));
        Simulation phold = Simulation.of(new Phold()).until(5_000_000);
        assertThat(phold.run().digest()).isNotEqualTo(phold.seed(2).run().digest());
    }

    @Test
    void durationsAreWholeTicks() {
        Function<Duration, Scenario> holding = duration -> (model, parameters) -> {
            model.tick(Duration.ofMillis(2));
            model.pe("pe").process(pe -> pe.hold(duration));
        };
        assertThat(Ways.agreed(holding.apply(Duration.ofSeconds(1))).endTime()).isEqualTo(500);
        Ways.fails(holding.apply(Duration.ofMillis(3)), ModelException.class, "no whole number of ticks");
    }

    @Test
    void aBrokenRuleNamesThePeTheLinkAndTheLine() {
        Map<String, BiConsumer<ProcessContext, Link<Long>>> mistakes = Map.of(
                "which it does not receive from", ProcessContext::read,
                "would overtake", (pe, link) -> LongStream.of(5, 0).forEach(delay -> pe.send(link, 1, delay)),
                "break the promise",
                        (pe, link) -> {
                            pe.promise(link, 50);
                            pe.send(link, 1);
                        },
                "must be at least 1", (pe, link) -> pe.setLatency(link, 0));
        mistakes.forEach((words, writer) -> Ways.fails(
                pair(Link.Sync.DEFAULT, writer, (pe, link, log) -> {}),
                ModelException.class,
                "writer failed at time 0",
                "link \"wire\"",
                words,
                "SemanticsTest.java:"));
    }

    @Test
    void badWiringAndParametersAreRefused() {
        Ways.fails(
                (model, parameters) -> model.link(model.pe("a"), model.pe("b"), 1),
                InputException.class,
                "b is reached by",
                "no process");
        Ways.fails(
                (model, parameters) -> model.link(model.pe("a"), model.pe("a"), 1),
                InputException.class,
                "named \"a\"");
        assertThatThrownBy(Simulation.of(new Phold()).set("lookahed", 1)::run)
                .hasMessageContaining("did you mean \"lookahead\"");
        assertThatThrownBy(Simulation.of(new Phold()).set("remote", 2)::run)
                .hasMessageContaining("\"remote\" must be at most 1");
    }

    @Test
    void theDistributionsHaveTheirMeans() {
        Map<ToDoubleFunction<RandomStream>, Double> means = Map.of(
                random -> random.exponential(3), 3.0,
                random -> random.nextExponential() > 8 ? 1 : 0, Math.exp(-8),
                random -> Math.pow(random.nextExponential(), 2), 2.0,
                random -> random.lognormal(5, 2), 5.0,
                random -> random.pareto(2, 4), 8.0 / 3,
                random -> random.weibull(2, 2), Math.sqrt(Math.PI),
                random -> random.erlang(3, 6), 6.0,
                random -> random.poisson(2.5), 2.5,
                random -> random.nextInt(7), 3.0,
                random -> Math.pow(random.normal(1, 2), 2), 5.0);
        int draws = 1_000_000;
        means.forEach((draw, mean) -> {
            double[] sums = new double[2];
            Simulation.of((model, parameters) -> model.pe("pe")
                            .process(pe -> DoubleStream.generate(() -> draw.applyAsDouble(pe.random()))
                                    .limit(draws)
                                    .forEach(value -> {
                                        sums[0] += value / draws;
                                        sums[1] += value * value / draws;
                                    })))
                    .run();
            assertThat(sums[0]).isCloseTo(mean, within(4 * Math.sqrt((sums[1] - mean * mean) / draws)));
        });
    }
}
