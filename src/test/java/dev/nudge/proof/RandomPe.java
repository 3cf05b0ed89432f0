package dev.nudge.proof;

import dev.nudge.Context;
import dev.nudge.Facility;
import dev.nudge.Link;
import dev.nudge.Message;
import dev.nudge.Metric;
import dev.nudge.Network;
import dev.nudge.ProcessContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What one PE of a {@link RandomModel} does in one phase. It never breaks a rule, and stops when its fuel runs out. */
final class RandomPe {
    private static final long[] DELAYS = {0, 0, 0, 0, 1, 1, 2, 3, 5, 10, 25};
    private static final long GAP = 1_000_000_000_000L;

    record Parcel(long contents) {}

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
    }

    final List<Output> outputs = new ArrayList<>();
    final List<Link<Object>> inputs = new ArrayList<>();
    final List<Link<Object>> sampled = new ArrayList<>();
    final List<Network<Object>> networks = new ArrayList<>();
    Facility<Object> written;
    Facility<Object> read;
    boolean samplesFacility;
    boolean isProcess;
    int fuel;
    int burst;

    private final RandomModel model;
    private final long[] memory;
    private final int self;
    private final List<Metric> metrics;

    RandomPe(RandomModel model, long[] memory, int self, List<Metric> metrics) {
        this.model = model;
        this.memory = memory;
        this.self = self;
        this.metrics = metrics;
    }

    void start(Context pe) {
        pe.timer(delay(pe), 0L);
        act(pe);
    }

    void handle(Context pe, Message<Object> message) {
        remember(message);
        if (fuel-- > 0) {
            act(pe);
            act(pe);
            if (message.isTimer()) {
                pe.timer(delay(pe), payload(pe));
            }
        }
    }

    void run(ProcessContext pe) {
        for (; burst > 0; burst--) {
            pe.hold(choose(pe, 2));
            sendOnLink(pe);
        }
        while (fuel-- > 0) {
            act(pe);
            act(pe);
            if (choose(pe, 3) == 0) {
                pe.hold(delay(pe));
            } else if (model.namedReadsOnly()) {
                readNamed(pe);
            } else {
                read(pe);
            }
            remember(pe.now());
        }
    }

    private void read(ProcessContext pe) {
        boolean patient = choose(pe, 6) == 0;
        switch (choose(pe, 8)) {
            case 0 -> readNamed(pe);
            case 1, 2, 3 -> {
                List<Link<Object>> some =
                        inputs.stream().filter(link -> choose(pe, 4) > 0).toList();
                (patient && !some.isEmpty() ? Optional.of(pe.readAny(some)) : pe.readAny(some, delay(pe)))
                        .ifPresent(this::remember);
            }
            case 4, 5 ->
                oneOf(pe, networks)
                        .flatMap(network -> patient ? Optional.of(pe.receive(network)) : pe.receive(network, delay(pe)))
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
        switch (choose(pe, 12)) {
            case 0 -> pe.add(metrics.get(choose(pe, 2)), choose(pe, 7) - 3);
            case 1 -> pe.record(metrics.get(2), memory[self] & 0xFFFF);
            case 2 ->
                oneOf(pe, outputs).ifPresent(output -> {
                    output.floor = Math.max(output.floor, pe.now() + delay(pe));
                    pe.promise(output.link, output.floor);
                });
            case 3 ->
                oneOf(pe, outputs).ifPresent(output -> {
                    output.oldLatencyUntil = Math.max(output.oldLatencyUntil, pe.now() + output.latency);
                    output.latency = Math.min(1, output.link.latency()) + choose(pe, 12);
                    pe.setLatency(output.link, output.latency);
                });
            case 4 -> Optional.ofNullable(written).ifPresent(facility -> pe.write(facility, payload(pe)));
            case 5, 6, 7 ->
                oneOf(pe, networks)
                        .ifPresent(network ->
                                pe.send(network, choose(pe, network.members().size()), payload(pe), delay(pe)));
            default -> sendOnLink(pe);
        }
    }

    private void sendOnLink(Context pe) {
        oneOf(pe, outputs).ifPresent(output -> {
            long soonest = Math.max(pe.now() + output.latency, output.oldLatencyUntil);
            output.floor = Math.max(output.floor, soonest + (burst > 0 ? 0 : delay(pe)));
            pe.send(output.link, payload(pe), output.floor - soonest);
        });
    }

    private Object payload(Context pe) {
        return switch (choose(pe, 4)) {
            case 0 -> new Parcel(memory[self]);
            case 1 -> Double.valueOf(memory[self] / 3.0);
            default -> Long.valueOf(memory[self]);
        };
    }

    private long delay(Context pe) {
        return model.hasGaps() && choose(pe, 40) == 0 ? GAP : DELAYS[choose(pe, DELAYS.length)];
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
