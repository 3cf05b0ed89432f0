import dev.nudge.Facility;
import dev.nudge.Group;
import dev.nudge.Link;
import dev.nudge.Metric;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Scenario;
import java.util.ArrayList;
import java.util.List;

/**
 * A clocked circuit: a synchronous binary counter. On each clock edge a flip-flop samples the bits below it, and toggles
 * if all are set. Between edges its inputs hold nobody back. With {@code --set wire=12} the wires are too slow for the
 * clock, and it counts wrongly.
 */
public final class BinaryCounter implements Scenario {
    private static final long PERIOD = 10;

    @Override
    public void build(Model model, Parameters parameters) {
        Group flipFlops = model.group("bit", parameters.integer("bits", 16, 1, 62));
        int cycles = parameters.integer("cycles", 10_000);
        long wire = parameters.ticks("wire", 3);
        Metric value = model.counter("value");

        List<Facility<Long>> outputs = new ArrayList<>();
        for (int bit = 0; bit < flipFlops.size(); bit++) {
            outputs.add(model.<Long>facility("q" + bit, wire).writer(flipFlops.get(bit)));
            for (int above = bit + 1; above < flipFlops.size(); above++) {
                outputs.get(bit).reader(flipFlops.get(above), Link.Sync.SAMPLED);
            }
        }
        flipFlops.process(pe -> {
            long q = 0;
            for (int cycle = 0; cycle < cycles; cycle++) {
                pe.hold(PERIOD);
                if (outputs.subList(0, pe.index()).stream()
                        .allMatch(below -> pe.sample(below).orElse(0L) == 1)) {
                    q = 1 - q;
                    pe.write(outputs.get(pe.index()), q);
                }
            }
            pe.add(value, q << pe.index());
        });
        model.output("count", result -> result.metric("value").total());
    }
}
