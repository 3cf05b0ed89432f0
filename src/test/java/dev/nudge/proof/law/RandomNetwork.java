package dev.nudge.proof.law;

import static dev.nudge.models.queueing.Networks.output;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.nudge.Measurement;
import dev.nudge.Result;
import dev.nudge.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** A queueing network with a random mixture of every feature, and whole times so that many events tie. Routes lead onwards. */
public final class RandomNetwork {
    private static final int STATIONS = 6;

    /** So late that a network whose arrivals end has drained. */
    private static final int DRAINED = 6000;

    private final SplittableRandom random;
    private final List<List<String>> stations = new ArrayList<>();
    private final String arrivals;
    private final boolean arrivalsEnd;
    private final int atStart;
    private final int until;
    private final int warmup;

    public RandomNetwork(long seed) {
        random = new SplittableRandom(seed);
        arrivalsEnd = random.nextInt(4) > 0;
        arrivals = arrivalsEnd
                ? oneOf(
                        "{trace: log.csv, class: x}, {trace: log.csv, class: y, batch: 2, speed: 2}",
                        "{rate: {0: 1, 20: 0}, class: x}, {trace: log.csv, class: y}")
                : "{constant: 2, class: x}, {exponential: 4, class: y}";
        atStart = random.nextBoolean() ? 0 : random.nextBoolean() ? 20 : 200;
        until = arrivalsEnd && random.nextBoolean() ? DRAINED : random.nextInt(10, 60);
        warmup = random.nextInt(1, random.nextBoolean() ? 3 : 10);
        for (int index = 0; index < STATIONS; index++) {
            stations.add(station(index));
        }
    }

    public Scenario scenario() {
        return NetworkText.load(yaml(warmup, false));
    }

    public void checkLaws() {
        Result whole = NetworkText.run(yaml(0, false));
        Result afterWarmup = NetworkText.run(yaml(warmup, false));
        Result withTimers = NetworkText.run(yaml(warmup, true));
        try {
            checkConservation(whole);
            checkShares(whole.outputs());
            checkShares(afterWarmup.outputs());
            assertThat(output(afterWarmup, "unfinished"))
                    .as("the unfinished, whatever the warm-up")
                    .isEqualTo(output(whole, "unfinished"));
            assertThat(List.of(withTimers.measuredUntil(), withTimers.outputs(), withTimers.warnings()))
                    .as("the result with timers that never fire")
                    .isEqualTo(List.of(afterWarmup.measuredUntil(), afterWarmup.outputs(), afterWarmup.warnings()));
            if (until == DRAINED) {
                checkDrained(whole);
            }
        } catch (AssertionError broken) {
            throw new AssertionError(broken.getMessage() + "\n" + yaml(warmup, false), broken);
        }
    }

    private void checkConservation(Result result) {
        assertThat(output(result, "completed") + output(result, "failed") + output(result, "unfinished"))
                .as("those who completed, failed or are unfinished")
                .isEqualTo((double) (atStart + result.metric("entered").total()));
        for (String fate : List.of("completed", "failed", "unfinished")) {
            assertThat(output(result, "classes.x." + fate))
                    .isBetween(0.0, output(result, fate))
                    .isEqualTo(output(result, fate) - output(result, "classes.y." + fate));
        }
        for (int index = 0; index < STATIONS && !yaml(0, false).contains("cancel"); index++) {
            String name = "s" + index;
            assertThat(result.metric(name + ".response").count()
                            + total(result, name + ".lost")
                            + total(result, name + ".reneged")
                            + total(result, name + ".present"))
                    .as("those who were served, lost, reneged or are still at " + name)
                    .isEqualTo(total(result, name + ".arrived"));
        }
    }

    private void checkDrained(Result result) {
        assertThat(output(result, "unfinished")).isZero();
        assertThat(result.cutShort())
                .as("cut short, although everyone has left")
                .isFalse();
        for (int index = 0; index < STATIONS; index++) {
            String name = "s" + index;
            Measurement visits = result.metric(name + ".response");
            assertThat(total(result, name + ".present")).isZero();
            if (visits.count() > 0
                    && visits.count() + total(result, name + ".lost") == total(result, name + ".arrived")) {
                String station = "stations." + name + ".";
                assertThat(output(result, station + "throughput") * output(result, station + "meanResponse"))
                        .as("Little's law at " + name)
                        .isCloseTo(output(result, station + "meanInStation"), within(1e-9));
            }
        }
    }

    private static void checkShares(Map<?, ?> outputs) {
        outputs.forEach((name, value) -> {
            if (value instanceof Map<?, ?> inner) {
                checkShares(inner);
            } else if (name.toString().matches(".*Share|utilization") && !((Double) value).isNaN()) {
                assertThat((Double) value).as(name.toString()).isBetween(0.0, 1 + 1e-12);
            }
        });
        if (outputs.get("lostShare") instanceof Double lost
                && outputs.get("renegedShare") instanceof Double reneged
                && !Double.isNaN(lost + reneged)) {
            assertThat(lost + reneged).as("the shares lost and reneged").isLessThanOrEqualTo(1 + 1e-12);
        }
    }

    private static long total(Result result, String metric) {
        return result.metrics().containsKey(metric) ? result.metric(metric).total() : 0;
    }

    /** With {@code idleTimers}, each call has a timeout and each station a breakdown, too late to matter. */
    private String yaml(int warmup, boolean idleTimers) {
        StringBuilder text = new StringBuilder("""
                until: %d
                warmup: %d
                classes: {x: {priority: 1}, y: {priority: 2}}
                customers: {s0: {y: %d}}
                arrivals: {s0: [%s]}
                stations:
                """.formatted(until, warmup, atStart, arrivals));
        for (int index = 0; index < STATIONS; index++) {
            String keys = String.join(", ", stations.get(index));
            if (idleTimers && keys.matches(".*(fork|hedge).*") && !keys.contains("timeout")) {
                keys += ", timeout: 5000";
            }
            if (idleTimers && !keys.contains("breakdown")) {
                keys += ", breakdown: {after: 7000, repair: 1}";
            }
            text.append("  s").append(index).append(": {").append(keys).append("}\n");
        }
        return text.toString();
    }

    private List<String> station(int index) {
        List<String> keys = new ArrayList<>(List.of(
                "service: " + oneOf("{constant: 1}", "{constant: 2}", "{exponential: 1}", "{constant: 0}"),
                "servers: " + oneOf("1", "2", "infinite", "{0: 3, 40: 0, 45: 1, repeat: 70}"),
                index == 0 && atStart > 0
                        ? ""
                        : oneOf("", "capacity: 2", "capacity: 3, whenFull: block", "capacity: 1, whenFull: block"),
                oneOf(
                        "",
                        "discipline: lifo",
                        "discipline: priority, batch: 2",
                        "discipline: preemptive",
                        "discipline: sharing",
                        "batch: {max: 3, wait: 2}"),
                oneOf("", "", "patience: 3", "patience: 11", "becomes: {x: 0.5}"),
                oneOf(
                        "",
                        "whenShiftEnds: interrupt",
                        "breakdown: {after: 30, repair: 4}",
                        "breakdown: {after: 25, repair: 9, servers: 1}"),
                oneOf("", "delay: 1")));
        if (index < STATIONS - 2) {
            int first = random.nextInt(index + 1, STATIONS - 1);
            keys.add("next: [s" + first + ", s" + random.nextInt(first + 1, STATIONS) + "]");
            keys.add(oneOf(
                    "", "routing: round-robin", "routing: shortest-queue", "routing: two-choices", "routing: fork"));
            keys.add(oneOf(
                    "",
                    "",
                    "",
                    "timeout: 4, retry: 1",
                    "hedge: 2, cancel: true",
                    "timeout: 3, cancel: true, join: s" + (STATIONS - 1)));
            if (keys.toString().matches(".*(capacity|patience|timeout).*") && random.nextInt(3) == 0) {
                keys.add("onFailure: s" + random.nextInt(index + 1, STATIONS));
            }
        }
        keys.removeIf(String::isEmpty);
        return keys;
    }

    private String oneOf(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
