package dev.nudge.models.queueing.fifo;

import dev.nudge.Context;
import dev.nudge.Handler;
import dev.nudge.Link;
import dev.nudge.Message;
import dev.nudge.Metric;
import dev.nudge.Model;
import dev.nudge.Pe;
import dev.nudge.models.queueing.measure.Figures;
import dev.nudge.models.queueing.measure.NetworkMetrics;
import dev.nudge.models.queueing.measure.NetworkOutputs;
import dev.nudge.models.queueing.measure.VisitMetrics;
import dev.nudge.models.queueing.spec.Chances;
import dev.nudge.models.queueing.spec.NetworkFile;
import dev.nudge.models.queueing.spec.StationSpec;
import dev.nudge.models.queueing.time.Tick;
import dev.nudge.models.queueing.time.Variate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A first-come, first-served station. A customer's whole visit is settled on arrival, from the same random numbers under
 * every {@link Lookahead}. The models differ only in when they tell the next station, so they give the same outputs.
 */
final class FifoStation implements Handler<Long>, NetworkOutputs.Reporting {
    private static final int ONLY_CLASS = 0;
    private static final int LEAVES = -1;
    private static final long COMMIT = 1L << 32;

    /** What a station measures. {@code counters} is null unless lookahead itself is being studied. */
    record Metrics(
            VisitMetrics visits,
            Metric busy,
            NetworkMetrics.Recorder network,
            @Nullable LookaheadCounters counters) {}

    /** The sums in the lookahead ratios: from cause to effect, from commitment to effect, and to the null's effect. */
    record LookaheadCounters(Metric span, Metric customer, Metric promise) {}

    private final StationSpec spec;
    private final Variate service;
    private final Tick tick;
    private final long delay;
    private final Lookahead lookahead;
    private final Metrics metrics;
    private final List<Link<Long>> exits = new ArrayList<>();
    private final double[] cumulative;
    private final Visits visits = new Visits();

    /** With several servers a later customer may leave first, so a FIFO link can be told only at the last moment. */
    private final boolean sendsEarly;

    /** When each server is free, as a binary heap. */
    private final long[] free;

    /** The part of a service time that counts towards the exits' latency. */
    private long serviceLookahead;

    private long earliestExit;
    private long nextService;
    private int present;

    FifoStation(StationSpec spec, NetworkFile file, Lookahead lookahead, Metrics metrics) {
        this.spec = spec;
        this.service = spec.treatment().service();
        this.tick = file.tick();
        this.delay = tick.ticks(spec.delay());
        this.lookahead = lookahead;
        this.metrics = metrics;
        this.sendsEarly = spec.servers() == 1 && lookahead != Lookahead.EPSILON;
        this.free = new long[spec.servers()];
        this.serviceLookahead = lookahead == Lookahead.EPSILON ? 1 : tick.positiveTicks(service.least());
        this.cumulative = new double[spec.treatment().routes().size()];
        double sum = 0;
        for (int route = 0; route < cumulative.length; route++) {
            sum += spec.treatment().routes().get(route).probability();
            cumulative[route] = sum > 1 - Chances.ROUNDING ? 1 : sum;
        }
    }

    void connect(Model model, Pe self, List<Pe> stations) {
        spec.treatment()
                .routes()
                .forEach(route -> exits.add(model.link(self, stations.get(route.station()), delay + serviceLookahead)));
    }

    void start(Context pe) {
        nextService = service.draw(pe.random(), tick);
        metrics.network().admit(ONLY_CLASS, pe.now(), spec.treatment().customers());
        for (int customer = 0; customer < spec.treatment().customers(); customer++) {
            arrive(pe, pe.now());
        }
    }

    @Override
    public void handle(Context pe, Message<Long> message) {
        long word = message.longValue();
        if (!message.isTimer()) {
            // A visit takes at least a tick, so only a customer from outside entered the network just now.
            if (word == pe.now()) {
                metrics.network().entered(pe, 1);
                metrics.network().admit(ONLY_CLASS, word, 1);
            }
            arrive(pe, word);
        } else if (word >= COMMIT) {
            commit(pe, (int) word);
        } else {
            depart(pe, (int) word);
        }
    }

    @Override
    public VisitMetrics visits() {
        return metrics.visits();
    }

    @Override
    public Map<String, Object> outputs(Figures figures) {
        Map<String, Object> outputs = new LinkedHashMap<>();
        outputs.put("utilization", figures.of(metrics.busy()).mean() / free.length);
        return metrics.visits().addOutputs(outputs, figures);
    }

    private void arrive(Context pe, long entered) {
        long now = pe.now();
        long starts = Math.max(now, free[0]);
        long departs = Math.addExact(starts, nextService);
        occupy(departs);
        int route = route(pe.random().nextDouble());
        nextService = service.draw(pe.random(), tick);
        int visit = visits.open(entered, now, starts - now, departs, route);
        metrics.visits().entered(pe);
        pe.add(metrics.busy(), ++present <= free.length ? 1 : 0);
        if (route == LEAVES) {
            // Under the service-time model, those ahead of this customer have yet to be sent.
            if (lookahead != Lookahead.SERVICE_TIME) {
                promiseAfter(pe, departs + delay, now);
            }
        } else if (!sendsEarly) {
            pe.timer(departs - serviceLookahead - now, COMMIT | visit);
        } else if (lookahead == Lookahead.SERVICE_TIME) {
            pe.timer(starts - now, COMMIT | visit);
        } else {
            commit(pe, visit);
        }
        pe.timer(departs - now, visit);
    }

    private void commit(Context pe, int visit) {
        long now = pe.now();
        long effect = visits.departs(visit) + delay;
        pe.send(exits.get(visits.route(visit)), visits.entered(visit), effect - soonestExit(now));
        promiseAfter(pe, effect, now);
        LookaheadCounters counters = metrics.counters();
        if (counters != null) {
            pe.add(counters.span(), effect - visits.arrived(visit));
            pe.add(counters.customer(), effect - now);
            pe.add(counters.promise(), effect - now + (sendsEarly ? serviceLookahead : 0));
        }
    }

    /** Tells the exits that no customer after the one who reaches them at {@code effect} can do so sooner than {@code serviceLookahead} later. */
    private void promiseAfter(Context pe, long effect, long now) {
        if (!sendsEarly) {
            return;
        }
        if (lookahead == Lookahead.PRESAMPLING) {
            earliestExit = soonestExit(now);
            serviceLookahead = nextService;
        }
        for (int i = 0; i < exits.size(); i++) {
            pe.promise(exits.get(i), effect + serviceLookahead);
            if (lookahead == Lookahead.PRESAMPLING) {
                pe.setLatency(exits.get(i), delay + serviceLookahead);
            }
        }
    }

    /** When a customer sent now with no extra delay would arrive: a lowered latency waits for the old one to run out. */
    private long soonestExit(long now) {
        return Math.max(now + delay + serviceLookahead, earliestExit);
    }

    private void depart(Context pe, int visit) {
        metrics.visits().departed(pe, visits.arrived(visit), visits.waits(visit));
        if (visits.route(visit) == LEAVES) {
            metrics.network().completed(pe, ONLY_CLASS, visits.entered(visit));
        }
        // Adding 0 keeps the level's count the same whichever of an arrival and a departure in one tick comes first.
        pe.add(metrics.busy(), present-- <= free.length ? -1 : 0);
        visits.close(visit);
    }

    private int route(double draw) {
        // A search by halves in which no branch depends on the draw, since a processor cannot predict one.
        int route = 0;
        for (int left = cumulative.length; left > 0; left >>= 1) {
            int step = left - (left >> 1);
            route += step & (int) (Double.doubleToRawLongBits(cumulative[route + step - 1] - draw) >> 63);
        }
        return route == cumulative.length ? LEAVES : route;
    }

    /** Keeps the first free server busy until a time. */
    private void occupy(long time) {
        int hole = 0;
        for (int child = 1; child < free.length; child = 2 * hole + 1) {
            child += child + 1 < free.length && free[child + 1] < free[child] ? 1 : 0;
            if (free[child] >= time) {
                break;
            }
            free[hole] = free[child];
            hole = child;
        }
        free[hole] = time;
    }
}
