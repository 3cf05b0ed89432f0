import dev.nudge.Group;
import dev.nudge.Metric;
import dev.nudge.Model;
import dev.nudge.Network;
import dev.nudge.Parameters;
import dev.nudge.Scenario;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * A search service with a long tail. Each request goes to every shard and waits for the slowest, so a pause that is rare
 * in one shard is common in a request. Try {@code nudge sweep examples/TailLatency.java --vary shards=1,10,100}.
 */
public final class TailLatency implements Scenario {
    private static final int FRONT = 0;
    private static final long WIRE = 100;

    @Override
    public void build(Model model, Parameters parameters) {
        int shards = parameters.integer("shards", 20, 1, 10_000);
        double gap = 1e6 / parameters.number("rate", 500, 0.001, 1e6);
        double pauses = parameters.number("pauses", 0.001, 0, 1);
        model.tick(Duration.ofNanos(1000));
        model.unit("ms", 1000);
        model.until(model.ticks(Duration.ofMinutes(1)));

        Group nodes = model.group("node", 1 + shards);
        Network<Long> network = model.network(nodes, WIRE);
        Metric request = model.histogram("request").inTicks();
        Metric shard = model.histogram("shard").inTicks();

        // Each element belongs to one shard. A request is known by the time at which it came.
        long[] freeAt = new long[nodes.size()];
        nodes.<Long>handler((pe, query) -> {
            long service =
                    Math.round(pe.random().lognormal(800, 400)) + (pe.random().chance(pauses) ? 20_000 : 0);
            long done = Math.max(pe.now(), freeAt[pe.index()]) + service;
            freeAt[pe.index()] = done;
            pe.record(shard, done - pe.now());
            pe.send(network, FRONT, query.longValue(), done - pe.now());
        });

        Map<Long, Integer> answers = new HashMap<>();
        nodes.get(FRONT).<Long>handler(pe -> pe.timer(0, 0L), (pe, message) -> {
            if (message.isTimer()) {
                for (int to = 1; to <= shards; to++) {
                    pe.send(network, to, pe.now());
                }
                pe.timer(1 + Math.round(pe.random().exponential(gap)), 0L);
            } else if (answers.merge(message.longValue(), 1, Integer::sum) == shards) {
                answers.remove(message.longValue());
                pe.record(request, pe.now() - message.longValue());
            }
        });
    }
}
