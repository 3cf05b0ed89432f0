package dev.nudge.perf.workloads;

import dev.nudge.Context;
import dev.nudge.Group;
import dev.nudge.Link;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Pe;
import dev.nudge.Scenario;
import java.util.ArrayList;
import java.util.List;

/** Runs the {@link LinkedModel} that the parameter {@code model} names. */
public final class OnNudge implements Scenario {
    private record Adapter(Context pe, List<Link<Object>> links) implements LinkedModel.Node {
        @Override
        public int index() {
            return pe.index();
        }

        @Override
        public long now() {
            return pe.now();
        }

        @Override
        public void send(int edge, Object payload) {
            pe.send(links.get(edge), payload);
        }

        @Override
        public void timer(long delay, long tag) {
            pe.timer(delay, tag);
        }
    }

    @Override
    public void build(Model model, Parameters parameters) {
        LinkedModel linked = LinkedModel.named(parameters.text("model", "circuit"));
        Group pes = model.group("pe", linked.edges.size());
        List<List<Link<Object>>> links = new ArrayList<>();
        for (List<LinkedModel.Edge> edges : linked.edges) {
            Pe from = pes.get(links.size());
            links.add(edges.stream()
                    .map(edge -> model.<Object>link(from, pes.get(edge.to()), edge.latency()))
                    .toList());
        }
        model.until(linked.until);
        pes.<Object>handler(pe -> linked.start(new Adapter(pe, links.get(pe.index()))), (pe, message) -> {
            Adapter node = new Adapter(pe, links.get(pe.index()));
            if (message.isTimer()) {
                linked.onTimer(node, message.longValue());
            } else {
                linked.onMessage(node, message.payload());
            }
        });
    }
}
