package dev.nudge.engine.kernel.queue;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Group;
import dev.nudge.Link;
import dev.nudge.Network;
import dev.nudge.Protocol;
import dev.nudge.Scenario;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.EventOrder;
import dev.nudge.engine.spec.PeDirectory;
import dev.nudge.engine.spec.Time;
import dev.nudge.proof.Answer;
import dev.nudge.proof.Ways;
import dev.nudge.tools.verify.Trials;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The calendar and the window against a plain priority queue, at sizes and spreads that small models never reach. */
class QueuesTest {
    private static final Comparator<long[]> ORDER =
            (a, b) -> EventOrder.before(a, 0, b, 0) ? -1 : EventOrder.before(b, 0, a, 0) ? 1 : 0;

    enum Delays {
        EXPONENTIAL,
        AFTER_A_LATENCY,
        TIES,
        FEW_VALUES,
        HEAVY_TAIL,
        TWO_SCALES,
        VAST;

        long next(SplittableRandom random) {
            return switch (this) {
                case EXPONENTIAL -> (long) (1e6 * random.nextExponential());
                case AFTER_A_LATENCY -> 500_000 + EXPONENTIAL.next(random) / 2;
                case TIES -> 1000;
                case FEW_VALUES -> random.nextInt(3);
                case HEAVY_TAIL -> (long) Math.min(1e13, Math.exp(4 * random.nextExponential()));
                case TWO_SCALES -> random.nextInt(50) == 0 ? 1_000_000_000_000L : random.nextInt(100);
                case VAST -> random.nextLong(1L << 50);
            };
        }
    }

    private static PendingEvents pending(int pes, Prefetch prefetch) {
        return new PendingEvents(0, pes, new PayloadTable(), prefetch, Settings.DEFAULTS);
    }

    private static long[] event(long time, int count, SplittableRandom random) {
        int sender = random.nextBoolean() ? random.nextInt(4) : PeDirectory.MOST_PES - 1 - random.nextInt(4);
        return new long[] {
            time, Event.route(random.nextInt(2), random.nextInt(9), Event.LONG, 1), Event.origin(sender, count), count
        };
    }

    @ParameterizedTest
    @EnumSource
    void theCalendarKeepsOrderAsItGrowsAndShrinks(Delays delays) {
        SplittableRandom random = new SplittableRandom(1);
        Calendar calendar = pending(15_000, (events, from, to) -> {}).calendar;
        PriorityQueue<long[]> expected = new PriorityQueue<>(ORDER);
        long now = 0;
        int count = 0;
        for (int size : new int[] {5, 300, 20_000, 40, 3000, 0}) {
            for (int step = 0; step < 60_000; step++) {
                if (random.nextInt(100) < (expected.size() < size ? 90 : size == 0 ? 0 : 10)) {
                    long[] event = event(now + delays.next(random), count++, random);
                    expected.add(event);
                    EventArrays.pass(event, 0, calendar);
                    continue;
                }
                long limit = random.nextBoolean() ? Time.NEVER : now + delays.next(random);
                boolean due = !expected.isEmpty() && expected.peek()[Event.TIME] < limit;
                assertThat(calendar.hasBefore(limit)).isEqualTo(due);
                if (due && random.nextInt(8) > 0) {
                    now = expected.peek()[Event.TIME];
                    assertThat(calendar.events()[calendar.first() + Event.PAYLOAD])
                            .isEqualTo(expected.remove()[Event.PAYLOAD]);
                    calendar.removeFirst();
                }
            }
            assertThat(calendar.size()).isEqualTo(expected.size());
        }
    }

    @Test
    void bucketsAreWideOnlyWhileNewEventsMissTheOpenOne() {
        SplittableRandom random = new SplittableRandom(3);
        int[] opened = {0};
        Calendar calendar = pending(0, (events, from, to) -> opened[0]++).calendar;
        int count = 0;
        while (count < 8192) {
            EventArrays.pass(event(Delays.AFTER_A_LATENCY.next(random), count++, random), 0, calendar);
        }
        List<Integer> eventsInABucket = new ArrayList<>();
        for (Delays delays : List.of(Delays.AFTER_A_LATENCY, Delays.EXPONENTIAL, Delays.AFTER_A_LATENCY)) {
            for (int left = 300_000; left > 0 && calendar.hasBefore(Time.NEVER); left--) {
                long now = calendar.first(Event.TIME);
                calendar.removeFirst();
                EventArrays.pass(event(now + delays.next(random), count++, random), 0, calendar);
                opened[0] = left == 100_000 ? 0 : opened[0];
            }
            eventsInABucket.add(100_000 / opened[0]);
        }

        assertThat(eventsInABucket.get(0)).isGreaterThan(700);
        assertThat(eventsInABucket.get(1)).isLessThan(400);
        assertThat(eventsInABucket.get(2)).isGreaterThan(700);
    }

    @ParameterizedTest
    @EnumSource
    void aWindowServesEachReceiverInOrderWithTheEventsThatItAdds(Delays delays) {
        SplittableRandom random = new SplittableRandom(2);
        PendingEvents pending = pending(0, (events, from, to) -> {});
        List<PriorityQueue<long[]>> expected =
                Stream.generate(() -> new PriorityQueue<>(ORDER)).limit(9).toList();
        Window window = pending.window;
        int count = 0;
        for (int round = 0; round < 400; round++) {
            while (pending.size() < (round / 100 % 2 == 0 ? 150 : 3000)) {
                long[] event = event(window.limit() + delays.next(random) % (1L << 44), count++, random);
                expected.get(Event.receiver(event[Event.ROUTE])).add(event);
                EventArrays.pass(event, 0, pending.calendar);
            }
            long start = Math.max(window.limit(), pending.calendar.earliest(Time.NEVER));
            long end = start + 1 + delays.next(random) % (1L << 44);
            pending.openWindow(
                    random.nextBoolean() ? end : pending.calendar.boundaryBetween(start, end),
                    new Grouping(null, 0, 9, null));

            for (int last = 0; window.hasBefore(Time.NEVER); ) {
                long time = window.first(Event.TIME);
                int pe = Event.receiver(window.first(Event.ROUTE));
                assertThat(pe).isGreaterThanOrEqualTo(last);
                assertThat(window.first(Event.PAYLOAD))
                        .isEqualTo(expected.get(pe).remove()[Event.PAYLOAD]);
                window.removeFirst();
                last = pe;
                for (int timers = random.nextInt(200) == 0 ? 60 : random.nextInt(3) / 2; timers > 0; timers--) {
                    long[] timer = {
                        time + 1 + random.nextLong(2 * (window.limit() - time)),
                        Event.route(0, pe, Event.LONG, 0),
                        Event.origin(pe, count),
                        count++
                    };
                    expected.get(pe).add(timer);
                    pending.add(timer[0], timer[1], timer[2], timer[3], null);
                }
            }
            assertThat(expected).allMatch(own -> own.isEmpty() || own.element()[Event.TIME] >= window.limit());
        }
    }

    @Test
    void calendarsThatSucceedEachOtherTakeTurnsWithTwoArrays() {
        Set<long[]> arrays = Collections.newSetFromMap(new IdentityHashMap<>());
        Chunks old = new Chunks(0, Settings.DEFAULTS);
        int[] oldList = {Chunks.EMPTY};
        for (long time = 0; time < 1000; time++) {
            old.append(oldList, 0, time, 0, 0, 0);
        }
        for (int move = 0; move < 6; move++) {
            Chunks heir = new Chunks(0, Settings.DEFAULTS);
            int[] list = {Chunks.EMPTY};
            heir.succeed(old);
            old.forEach(oldList[0], (time, route, origin, word) -> heir.append(list, 0, time, route, origin, word));
            arrays.add(heir.words());
            old = heir;
            oldList = list;
        }
        List<Long> times = new ArrayList<>();
        old.forEach(oldList[0], (time, route, origin, word) -> times.add(time));

        assertThat(arrays).hasSize(2);
        assertThat(times)
                .containsExactlyInAnyOrderElementsOf(
                        LongStream.range(0, 1000).boxed().toList());
    }

    /** The watcher takes its messages in order of time, so it would show a bound that a batch had overtaken. */
    @ParameterizedTest
    @CsvSource({"2, 3", "2, 100", "3, 10", "3, 100"})
    @Tag("slow")
    void batchesThatJumpTheQueueKeepTheBoundsTrue(int workers, int tokens) {
        Scenario chain = (model, parameters) -> {
            Group stages = model.group("stage", 24);
            Group watcher = model.pe("watcher");
            List<Link<Long>> onward = new ArrayList<>();
            List<Link<Long>> reports = new ArrayList<>();
            for (int i = 0; i < stages.size(); i++) {
                onward.add(model.link(stages.get(i), stages.get((i + 1) % stages.size()), 5));
                reports.add(model.link(stages.get(i), watcher.get(0), 1));
            }
            model.until(6000);
            watcher.handler((pe, report) -> {});
            stages.server(pe -> {
                for (long token = 0; token < tokens; token++) {
                    pe.send(onward.get(pe.index()), token);
                }
                while (true) {
                    long token = pe.readLong(onward.get((pe.index() + stages.size() - 1) % stages.size()));
                    pe.hold(pe.random().nextInt(3));
                    pe.send(onward.get(pe.index()), token);
                    if (pe.random().nextInt(20) == 0) {
                        pe.send(reports.get(pe.index()), token);
                    }
                }
            });
        };
        Answer reference = Answer.reference(chain);
        for (long seed = 0; seed < 8; seed++) {
            Settings disturbed = Trials.settings(Settings.DEFAULTS, seed)
                    .withProtocol(Protocol.POKE)
                    .withWorkers(workers)
                    .withPartitions(workers);
            assertThat(Answer.of(chain, disturbed)).as("seed " + seed).isEqualTo(reference);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aProcessReceivesAFloodInOrder(Delays delays) {
        Ways.agreed((model, parameters) -> {
            Group pes = model.group("pe", 3);
            Network<Long> network = model.network(pes, 1);
            pes.process(pe -> {
                SplittableRandom random = new SplittableRandom(pe.index());
                for (long i = 0; i < 2000; i++) {
                    pe.send(network, (pe.index() + 1) % 3, i, delays.next(random));
                    if (i % 500 > 400) {
                        pe.receive(network);
                    }
                }
            });
        });
    }
}
