package dev.nudge.proof;

import dev.nudge.Context;
import dev.nudge.Link;
import dev.nudge.Metric;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Pe;
import dev.nudge.ProcessContext;
import dev.nudge.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Chains of stages that pass long batches to one sink. Most sources wait for nothing, so they outrun their readers until
 * the engine paces them; the others wait for the sink's acknowledgements.
 *
 * @param namedReadsOnly whether it must suit the data-driven protocol
 */
record RandomPipeline(long seed, boolean namedReadsOnly) implements Scenario {
    private static final long[] LATENCIES = {0, 1, 1, 5, 5, 200};

    @Override
    public void build(Model model, Parameters parameters) {
        new Builder(model, new SplittableRandom(seed), namedReadsOnly).build();
    }

    private static final class Builder {
        private final Model model;
        private final SplittableRandom random;
        private final boolean namedReadsOnly;
        private final boolean objects;
        private final int items;

        Builder(Model model, SplittableRandom random, boolean namedReadsOnly) {
            this.model = model;
            this.random = random;
            this.namedReadsOnly = namedReadsOnly;
            this.objects = random.nextInt(3) == 0;
            this.items = random.nextInt(10, random.nextInt(200) == 0 ? 10_000 : 150);
        }

        void build() {
            Pe sink = model.pe("sink");
            List<Link<Object>> ends = new ArrayList<>();
            List<Link<Object>> acknowledgements = new ArrayList<>();
            for (int chain = random.nextInt(1, 4); chain > 0; chain--) {
                Pe source = model.pe("source" + chain);
                List<Link<Object>> links = new ArrayList<>();
                Pe last = source;
                for (int stage = random.nextInt(4); stage >= 0; stage--) {
                    Pe next = stage == 0 ? sink : model.pe("stage" + chain + "-" + stage);
                    links.add(link(last, next));
                    last = next;
                }
                if (random.nextInt(4) == 0) {
                    acknowledgements.add(link(sink, source));
                    acknowledgedSource(links.getFirst(), acknowledgements.getLast());
                } else {
                    source(links.getFirst());
                }
                for (int stage = 1; stage < links.size(); stage++) {
                    stage(links.get(stage - 1), links.get(stage));
                }
                ends.add(links.getLast());
            }
            sink(sink, ends, acknowledgements);
            if (random.nextInt(5) == 0) {
                model.until(random.nextInt(3 * items));
            }
        }

        private void source(Link<Object> out) {
            int batch = batch();
            int pause = random.nextInt(4);
            if (isHandler()) {
                out.from().<Long>handler(pe -> pe.timer(0, 0L), (pe, sent) -> {
                    sendBatch(pe, out, batch);
                    if (sent.longValue() + batch < items) {
                        pe.timer(pause, sent.longValue() + batch);
                    }
                });
            } else {
                out.from().process(pe -> {
                    for (int sent = 0; sent < items; sent += batch) {
                        sendBatch(pe, out, batch);
                        pe.hold(pause);
                    }
                });
            }
        }

        private void acknowledgedSource(Link<Object> out, Link<Object> acknowledgements) {
            int batch = batch();
            out.from().server(pe -> {
                for (int sent = 0; sent < items; sent += batch) {
                    sendBatch(pe, out, batch);
                    pe.read(acknowledgements);
                }
            });
        }

        private void stage(Link<Object> in, Link<Object> out) {
            if (isHandler()) {
                in.to().handler((pe, item) -> send(pe, out, item.payload().hashCode() + pe.now()));
                return;
            }
            int batch = random.nextBoolean() ? 1 : batch();
            int service = random.nextInt(6);
            boolean timed = !namedReadsOnly && random.nextInt(3) == 0;
            in.to().server(pe -> {
                long[] taken = new long[batch];
                while (true) {
                    for (int nth = 0; nth < batch; nth++) {
                        taken[nth] = read(pe, in, timed).hashCode() + pe.now();
                    }
                    pe.hold(service);
                    for (long value : taken) {
                        send(pe, out, value);
                    }
                }
            });
        }

        private void sink(Pe sink, List<Link<Object>> ends, List<Link<Object>> acknowledgements) {
            Metric total = model.counter("total");
            boolean inTimeOrder = !namedReadsOnly && random.nextBoolean();
            int service = random.nextInt(8);
            int acknowledgeEvery = batch();
            if (acknowledgements.isEmpty() && isHandler()) {
                sink.handler((pe, item) -> pe.add(total, item.payload().hashCode()));
                return;
            }
            sink.server(pe -> {
                for (int count = 0; ; count++) {
                    Object item = inTimeOrder ? pe.readAny(ends).payload() : pe.read(ends.get(count % ends.size()));
                    pe.add(total, item.hashCode());
                    if (service > 0) {
                        pe.hold(service);
                    }
                    if (count % acknowledgeEvery == 0) {
                        acknowledgements.forEach(link -> send(pe, link, 0));
                    }
                }
            });
        }

        private static Object read(ProcessContext pe, Link<Object> in, boolean timed) {
            return timed ? pe.read(in, pe.random().nextInt(5)).orElseGet(() -> pe.read(in)) : pe.read(in);
        }

        private void sendBatch(Context pe, Link<Object> out, int batch) {
            for (int nth = 0; nth < batch; nth++) {
                send(pe, out, pe.random().nextLong());
            }
        }

        private void send(Context pe, Link<Object> out, long value) {
            pe.send(out, objects && value % 3 != 0 ? new RandomPe.Boxed(value) : Long.valueOf(value));
        }

        private Link<Object> link(Pe from, Pe to) {
            return model.link(from, to, LATENCIES[random.nextInt(LATENCIES.length)]);
        }

        private int batch() {
            return 1 + random.nextInt(1 + (items >> random.nextInt(1, 8)));
        }

        private boolean isHandler() {
            return !namedReadsOnly && random.nextInt(4) == 0;
        }
    }
}
