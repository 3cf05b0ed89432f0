import dev.nudge.Container;
import dev.nudge.Group;
import dev.nudge.Metric;
import dev.nudge.Model;
import dev.nudge.Network;
import dev.nudge.Parameters;
import dev.nudge.Pe;
import dev.nudge.ProcessContext;
import dev.nudge.Scenario;
import dev.nudge.Signal;
import dev.nudge.Store;
import java.util.List;

/**
 * Factories that join a frame and two wheels with glue. Each orders glue from one supplier when it runs low, so the factories
 * are PEs of their own, and run in parallel.
 */
public final class Assembly implements Scenario {
    private static final long DRUM = 400;

    @Override
    public void build(Model model, Parameters parameters) {
        Group factories = model.group("factory", parameters.integer("factories", 8));
        Pe supplier = model.pe("supplier");
        Network<Long> roads = model.network(List.of(factories, supplier), 200);
        Metric made = model.counter("made");
        model.until(50_000);

        supplier.<Long>handler((pe, order) -> pe.send(roads, order.sender(), order.longValue()));
        factories.process(pe -> {
            Store<Long> frames = pe.store("frames", 4);
            Store<Long> wheels = pe.store("wheels", 8);
            Container glue = pe.container("glue", 2 * DRUM, DRUM);
            Signal glueIsLow = pe.signal("glueIsLow");
            pe.spawn("welder", me -> feed(me, frames, 20));
            pe.spawn("wheelwright", me -> feed(me, wheels, 9));
            pe.spawn("buyer", me -> {
                while (true) {
                    glueIsLow.await();
                    me.send(roads, roads.address(supplier), DRUM);
                    glue.put(me.receive(roads).longValue());
                    glueIsLow.reset();
                }
            });
            while (true) {
                pe.allOf(List.of(frames.requestGet(), wheels.requestGet(), wheels.requestGet()))
                        .await();
                if (glue.level() < DRUM / 2) {
                    glueIsLow.fire();
                }
                glue.get(10);
                pe.hold(15);
                pe.add(made, 1);
            }
        });
    }

    private static void feed(ProcessContext pe, Store<Long> parts, double meanTicks) {
        for (long serial = 0; ; serial++) {
            pe.hold(Math.round(pe.random().exponential(meanTicks)));
            parts.put(serial);
        }
    }
}
