package dev.nudge.proof;

import dev.nudge.Activity;
import dev.nudge.Awaitable;
import dev.nudge.Context;
import dev.nudge.Facility;
import dev.nudge.Interrupt;
import dev.nudge.Link;
import dev.nudge.Message;
import dev.nudge.Metric;
import dev.nudge.Network;
import dev.nudge.ProcessContext;
import dev.nudge.Resource;
import dev.nudge.Signal;
import dev.nudge.Store;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What one PE of a {@link RandomModel} does in one phase. It never breaks a rule, and stops after some steps. */
final class RandomPe {
    private static final long GAP = 1_000_000_000_000L;

    /** The payload of the timer that keeps a handler going. */
    private static final Long CLOCK = Long.MIN_VALUE;

    record Boxed(long contents) {}

    /** A link, and what its sender must remember to keep it FIFO and its promises true. */
    static final class Output {
        final Link<Object> link;
        long latency;
        long oldLatencyUntil;
        long floor;

        Output(Link<Object> link) {
            this.link = link;
            this.latency = link.latency();
        }

        void setLatency(Context pe, long changed) {
            oldLatencyUntil = Math.max(oldLatencyUntil, pe.now() + latency);
            latency = changed;
            pe.setLatency(link, changed);
        }
    }

    final List<Output> outputs = new ArrayList<>();
    final List<Link<Object>> inputs = new ArrayList<>();
    final List<Link<Object>> sampled = new ArrayList<>();
    final List<Network<Object>> networks = new ArrayList<>();
    Facility<Object> written;
    Facility<Object> read;
    boolean samplesFacility;
    boolean isProcess;
    int stepsLeft;
    int burst;

    private final RandomModel model;
    private final ModelTraits traits;
    private final long[] memory;
    private final int self;
    private final List<Metric> metrics;
    private boolean raised;
    private final List<Activity> activities = new ArrayList<>();
    private Resource desk;
    private Store<Long> shelf;
    private Signal bell;
    private Awaitable<Long> action;

    RandomPe(RandomModel model, long[] memory, int self, List<Metric> metrics) {
        this.model = model;
        this.traits = model.traits;
        this.memory = memory;
        this.self = self;
        this.metrics = metrics;
    }

    void start(Context pe) {
        if (pe.now() < traits.origin()) {
            pe.timer(traits.origin() - pe.now(), CLOCK);
            return;
        }
        pe.timer(delay(pe), CLOCK);
        act(pe);
    }

    void handle(Context pe, Message<Object> message) {
        remember(message);
        if (stepsLeft-- > 0) {
            act(pe);
            act(pe);
            perhapsSpawn(pe);
            if (message.isTimer() && message.payload().equals(CLOCK)) {
                pe.timer(delay(pe), CLOCK);
            }
        }
    }

    void run(ProcessContext pe) {
        if (pe.now() < traits.origin()) {
            pe.hold(traits.origin() - pe.now());
        }
        for (; burst > 0; burst--) {
            pe.hold(choose(pe, 2));
            sendOnLink(pe);
        }
        while (stepsLeft-- > 0) {
            act(pe);
            act(pe);
            if (choose(pe, 3) == 0) {
                pe.hold(delay(pe));
            } else if (model.namedReadsOnly) {
                readNamed(pe);
            } else {
                read(pe);
            }
            remember(pe.now());
            perhapsSpawn(pe);
        }
    }

    /** A PE gains its first activity at any point, and so perhaps far ahead of the others. */
    private void perhapsSpawn(Context pe) {
        if (activities.size() >= traits.activities() || choose(pe, 4) > 0) {
            return;
        }
        if (activities.isEmpty()) {
            desk = pe.resource("desk", 1);
            shelf = pe.store("shelf", 2);
            bell = pe.signal("bell");
        }
        activities.add(pe.spawnServer("helper", this::runActivity));
    }

    private void runActivity(ProcessContext pe) {
        while (stepsLeft-- > 0) {
            try {
                act(pe);
                share(pe);
            } catch (Interrupt interrupt) {
                remember(interrupt.remaining().orElse(-1));
            }
            remember(pe.now());
        }
    }

    /** One step of an activity. Its reads take their turns with those of the PE's own code. */
    private void share(ProcessContext pe) {
        switch (choose(pe, 10)) {
            case 0 -> {
                try (Resource.Request turn = desk.requestPreempting(choose(pe, 3))) {
                    turn.use(delay(pe));
                }
            }
            case 1 -> remember(shelf.requestPut(memory[self]).await(delay(pe)) ? 1 : 0);
            case 2 ->
                remember(pe.anyOf(List.of(shelf.requestGet(), bell, pe.timeout(4 * delay(pe))))
                        .await()
                        .size());
            case 3 -> {
                bell.fire();
                bell.reset();
            }
            case 4 -> oneOf(pe, activities).ifPresent(other -> other.interrupt(self));
            case 5 -> action = pe.schedule(delay(pe), this::sendOnLink);
            case 6 -> remember(action != null && action.cancel() ? 1 : 0);
            case 7 -> pe.atEndOfInstant(end -> sendOnNetwork(end, 1));
            default -> read(pe);
        }
    }

    private void read(ProcessContext pe) {
        boolean untimed = choose(pe, 6) == 0 || (inputs.isEmpty() && choose(pe, 2) == 0);
        switch (traits.linksPerPe() == 0 ? 4 : choose(pe, 8)) {
            case 0 -> readNamed(pe);
            case 1, 2, 3 -> {
                List<Link<Object>> some =
                        inputs.stream().filter(link -> choose(pe, 4) > 0).toList();
                (untimed && !some.isEmpty() ? Optional.of(pe.readAny(some)) : pe.readAny(some, delay(pe)))
                        .ifPresent(this::remember);
            }
            case 4, 5 ->
                oneOf(pe, networks)
                        .flatMap(network -> untimed ? Optional.of(pe.receive(network)) : pe.receive(network, delay(pe)))
                        .ifPresent(this::remember);
            case 6 -> oneOf(pe, sampled).flatMap(pe::sample).ifPresent(value -> remember(value.hashCode()));
            default -> {
                if (samplesFacility) {
                    pe.sample(read).ifPresent(value -> remember(value.hashCode()));
                } else if (read != null) {
                    remember(pe.read(read));
                }
            }
        }
    }

    private void readNamed(ProcessContext pe) {
        oneOf(pe, inputs).ifPresent(link -> remember(pe.read(link).hashCode()));
    }

    private void act(Context pe) {
        followLatencySchedule(pe);
        switch (traits.actions().get(choose(pe, traits.actions().size()))) {
            case ADD -> pe.add(metrics.get(choose(pe, 2)), choose(pe, 7) - 3);
            case RECORD -> pe.record(metrics.get(2), memory[self] & 0xFFFF);
            case PROMISE ->
                oneOf(pe, outputs).ifPresent(output -> {
                    output.floor = Math.max(output.floor, pe.now() + delay(pe));
                    pe.promise(output.link, output.floor);
                });
            case SET_LATENCY ->
                oneOf(pe, outputs).ifPresent(output -> {
                    long declared = output.link.latency();
                    output.setLatency(pe, choose(pe, 3) == 0 ? declared : Math.min(1, declared) + choose(pe, 12));
                });
            case WRITE_FACILITY -> Optional.ofNullable(written).ifPresent(facility -> pe.write(facility, payload(pe)));
            case SEND_ON_NETWORK -> sendOnNetwork(pe, 1);
            case SEND_ON_LINK -> sendOnLink(pe);
            case BROADCAST -> {
                int count = 1 + choose(pe, traits.fanOut());
                stepsLeft -= count / 4;
                sendOnNetwork(pe, count);
                outputs.forEach(output -> send(pe, output));
            }
            case TIMER -> wakeAfter(pe, delay(pe));
            case ZERO_DELAY_TIMER -> wakeAfter(pe, 0);
        }
    }

    /** All PEs raise their latencies in the same periods, so a new layout may find every link of a channel raised. */
    private void followLatencySchedule(Context pe) {
        boolean due = traits.rise() > 0 && pe.now() / traits.risePeriod() % 4 == traits.risePeriod() % 2;
        if (due != raised) {
            raised = due;
            outputs.forEach(output -> output.setLatency(pe, output.link.latency() + (due ? traits.rise() : 0)));
        }
    }

    private void wakeAfter(Context pe, long delay) {
        if (isProcess) {
            ((ProcessContext) pe).hold(delay);
        } else {
            pe.timer(delay, payload(pe));
        }
    }

    /** Sends to members in a row, or several times to one, all for the same time. */
    private void sendOnNetwork(Context pe, int count) {
        oneOf(pe, networks).ifPresent(network -> {
            int size = network.members().size();
            int first = choose(pe, 8) == 0 ? pe.index() : choose(pe, size);
            int stride = choose(pe, 4);
            long delay = delay(pe);
            for (int nth = 0; nth < count; nth++) {
                pe.send(network, (first + nth * stride) % size, payload(pe), delay);
            }
        });
    }

    private void sendOnLink(Context pe) {
        oneOf(pe, outputs).ifPresent(output -> send(pe, output));
    }

    private void send(Context pe, Output output) {
        long soonest = Math.max(pe.now() + output.latency, output.oldLatencyUntil);
        // A delay would hide a bound that is too high, so most messages have none.
        output.floor = Math.max(output.floor, soonest + (burst > 0 || choose(pe, 3) > 0 ? 0 : delay(pe)));
        pe.send(output.link, payload(pe), output.floor - soonest);
    }

    private Object payload(Context pe) {
        long value = memory[self]++;
        return switch (traits.payloads()) {
            case LONGS -> Long.valueOf(value);
            case OBJECTS -> new Boxed(value);
            case MIXED ->
                switch (choose(pe, 4)) {
                    case 0 -> new Boxed(value);
                    case 1 -> Double.valueOf(value / 3.0);
                    default -> Long.valueOf(value);
                };
        };
    }

    private long delay(Context pe) {
        return traits.gaps() && choose(pe, 40) == 0 ? GAP : traits.delays()[choose(pe, traits.delays().length)];
    }

    private void remember(Message<Object> message) {
        remember(message.payload().hashCode() + message.time() * 7 + message.sender());
    }

    private void remember(long value) {
        memory[self] = memory[self] * 31 + value;
    }

    private <T> Optional<T> oneOf(Context pe, List<T> choices) {
        return choices.isEmpty() ? Optional.empty() : Optional.of(choices.get(choose(pe, choices.size())));
    }

    private int choose(Context pe, int bound) {
        return Math.floorMod(pe.random().nextLong() + memory[self], bound);
    }
}
