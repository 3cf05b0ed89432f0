package dev.nudge.proof.law;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.nudge.Context;
import dev.nudge.Metric;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.ProcessContext;
import dev.nudge.Protocol;
import dev.nudge.Resource;
import dev.nudge.Result;
import dev.nudge.Scenario;
import dev.nudge.Simulation;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/**
 * Shops whose customers are activities. Each writes its own times in a ledger, from which the laws work out every figure
 * that the engine reports. Some customers forget to release their slot, and must be warned of.
 */
public final class RandomShop implements Scenario {
    private static final long NOT_YET = Long.MAX_VALUE;
    private static final long LONG_AFTER = 100_000;

    /** One customer's times: of asking, of being granted or giving up, and of releasing. */
    private static final class Visit {
        long asked;
        long answered = NOT_YET;
        long released = NOT_YET;
        boolean served;
        boolean forgot;
    }

    private final long seed;
    private final int shops;
    private final int slots;
    private final long warmUp;
    private final long until;

    /** Whether the customers also start timers that nobody waits for in the end. */
    private final boolean strayTimers;

    /** Null unless the laws are being checked, on one thread. */
    private final List<Visit> ledger;

    public RandomShop(long seed) {
        this(seed, seed % 2 == 0, null);
    }

    private RandomShop(long seed, boolean strayTimers, List<Visit> ledger) {
        SplittableRandom random = new SplittableRandom(seed);
        this.seed = seed;
        this.shops = random.nextInt(1, 4);
        this.slots = random.nextInt(1, 4);
        this.warmUp = random.nextBoolean() ? 0 : random.nextInt(30);
        this.until = random.nextBoolean() ? random.nextInt(30, 200) : random.nextBoolean() ? LONG_AFTER / 2 : NOT_YET;
        this.strayTimers = strayTimers;
        this.ledger = ledger;
    }

    @Override
    public void build(Model model, Parameters parameters) {
        model.warmUp(warmUp);
        model.until(until);
        Metric inside = model.level("inside");
        SplittableRandom random = new SplittableRandom(~seed);
        for (int shop = 0; shop < shops; shop++) {
            long own = random.nextLong();
            if (random.nextBoolean()) {
                model.pe("shop" + shop).process(pe -> open(pe, own, inside));
            } else {
                model.pe("shop" + shop).handler(pe -> open(pe, own, inside), (_, _) -> {});
            }
        }
    }

    public void checkLaws() {
        List<Visit> visits = new ArrayList<>();
        Result result = run(new RandomShop(seed, false, visits));
        checkAgainst(visits, result);
        Result withTimers = run(new RandomShop(seed, true, null));
        assertThat(List.of(withTimers.measuredUntil(), withTimers.metrics(), withTimers.outputs()))
                .as("the result with timers that nobody waits for")
                .isEqualTo(List.of(result.measuredUntil(), result.metrics(), result.outputs()));
    }

    private void checkAgainst(List<Visit> visits, Result result) {
        long end = result.measuredUntil();
        if (!result.cutShort()) {
            assertThat(end)
                    .as("the end of the span")
                    .isEqualTo(visits.stream()
                            .mapToLong(visit -> visit.released == NOT_YET ? visit.answered : visit.released)
                            .max()
                            .orElseThrow());
        }
        List<Visit> served = visits.stream().filter(visit -> visit.served).toList();
        List<Visit> measured =
                served.stream().filter(visit -> visit.answered >= warmUp).toList();
        assertThat(List.of(
                        result.metric("desk.wait").count(),
                        result.metric("desk.wait").total(),
                        result.metric("desk.queue").total(),
                        result.metric("desk.inUse").total()))
                .as("those served, their waits, those still waiting, and those still holding")
                .containsExactly(
                        (long) measured.size(),
                        measured.stream()
                                .mapToLong(visit -> visit.answered - visit.asked)
                                .sum(),
                        visits.stream()
                                .filter(visit -> visit.answered == NOT_YET)
                                .count(),
                        served.stream()
                                .filter(visit -> visit.released == NOT_YET)
                                .count());
        assertThat(result.warnings().stream().anyMatch(warning -> warning.contains("without releasing")))
                .as("a warning of slots that were never released")
                .isEqualTo(served.stream().anyMatch(visit -> visit.forgot));
        if (end > warmUp) {
            double waiting = average(visits, visit -> visit.asked, visit -> visit.answered, end);
            double holding = average(served, visit -> visit.answered, visit -> visit.released, end);
            assertThat(result.metric("desk.queue").mean()).as("Little's law").isCloseTo(waiting, within(1e-9));
            assertThat(result.metric("inside").mean()).isCloseTo(waiting + holding, within(1e-9));
            assertThat((Double) result.outputs().get("desk.utilization"))
                    .isCloseTo(holding / shops / slots, within(1e-9))
                    .isBetween(0.0, 1.0);
        }
    }

    /** The mean number of visits that are between two of their times. */
    private double average(List<Visit> visits, ToLongFunction<Visit> from, ToLongFunction<Visit> to, long end) {
        return visits.stream()
                        .mapToDouble(visit -> Math.max(
                                0, Math.min(end, to.applyAsLong(visit)) - Math.max(warmUp, from.applyAsLong(visit))))
                        .sum()
                / (end - warmUp);
    }

    private static Result run(Scenario shop) {
        return Simulation.of(shop).protocol(Protocol.SEQUENTIAL).run();
    }

    private void open(Context shop, long own, Metric inside) {
        SplittableRandom random = new SplittableRandom(own);
        Resource desk = shop.resource("desk", slots);
        int longestService = random.nextInt(2, 30);
        IntStream.range(0, random.nextInt(1, 25)).forEach(_ -> {
            SplittableRandom customer = random.split();
            shop.spawn("customer", me -> visit(me, customer, desk, longestService, inside));
        });
    }

    private void visit(ProcessContext me, SplittableRandom random, Resource desk, int longestService, Metric inside) {
        me.hold(random.nextInt(100));
        Visit visit = new Visit();
        visit.asked = me.now();
        if (ledger != null) {
            ledger.add(visit);
        }
        me.add(inside, 1);
        Resource.Request turn = desk.request(random.nextInt(2));
        visit.served = turn.await(random.nextInt(60));
        visit.answered = me.now();
        if (strayTimers) {
            var _ = me.activity().or(me.timeout(LONG_AFTER)).await(0);
        } else {
            var _ = me.activity().or(me.activity()).await(0);
        }
        if (visit.served && random.nextInt(100) == 0) {
            visit.forgot = true;
            return;
        }
        if (visit.served) {
            me.hold(random.nextInt(longestService));
            visit.released = me.now();
        }
        turn.close();
        me.add(inside, -1);
    }
}
