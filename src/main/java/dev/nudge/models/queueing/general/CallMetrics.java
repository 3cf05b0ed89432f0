package dev.nudge.models.queueing.general;

import dev.nudge.Context;
import dev.nudge.Metric;
import dev.nudge.models.queueing.measure.Figures;
import dev.nudge.models.queueing.measure.MetricFactory;
import java.util.Map;

/** What is measured of a station's calls. */
final class CallMetrics {
    private final Metric duration;
    private final Metric calls;
    private final Metric failedCalls;
    private final Metric requests;
    private final Metric timeouts;
    private final long warmup;

    /** The requests that were closed after the warm-up, in any way. */
    private long closedRequests;

    CallMetrics(MetricFactory factory, String station, long warmup) {
        this.warmup = warmup;
        duration = factory.times(station + ".call");
        calls = factory.counter(station + ".calls");
        failedCalls = factory.counter(station + ".failedCalls");
        requests = factory.counter(station + ".requests");
        timeouts = factory.counter(station + ".timeouts");
    }

    void began(Context pe) {
        pe.add(calls, 1);
    }

    void succeeded(Context pe, long ticks) {
        pe.record(duration, ticks);
    }

    void failed(Context pe) {
        pe.add(failedCalls, 1);
    }

    void sent(Context pe) {
        pe.add(requests, 1);
    }

    void timedOut(Context pe) {
        pe.add(timeouts, 1);
    }

    void closed(Context pe) {
        closedRequests += pe.now() >= warmup ? 1 : 0;
    }

    void addOutputs(Map<String, Object> outputs, Figures figures) {
        long failed = figures.total(failedCalls);
        long allCalls = Figures.whole(figures.total(calls), figures.of(duration).count() + failed, failed);
        long allRequests = Figures.whole(figures.total(requests), closedRequests, figures.total(timeouts));
        outputs.put("meanCall", figures.meanTime(duration));
        outputs.put("requestsPerCall", figures.share(requests, figures.total(calls)));
        outputs.put("timedOutShare", figures.share(timeouts, allRequests));
        outputs.put("failedShare", figures.share(failedCalls, allCalls));
    }
}
