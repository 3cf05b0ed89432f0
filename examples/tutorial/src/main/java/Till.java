import dev.nudge.Link;
import dev.nudge.Metric;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Pe;
import dev.nudge.Scenario;

/** A customer comes every 100 ticks, and the till serves one at a time. Replace this with your own model. */
public final class Till implements Scenario {
    @Override
    public void build(Model model, Parameters parameters) {
        long service = parameters.ticks("service", 80);
        Pe door = model.pe("door");
        Pe till = model.pe("till");
        Link<Long> queue = model.link(door, till, 5);
        Metric waiting = model.histogram("waiting").inTicks();

        door.process(pe -> {
            for (int customer = 0; customer < 11; customer++) {
                pe.send(queue, pe.now() + queue.latency());
                pe.hold(100);
            }
        });
        till.server(pe -> {
            while (true) {
                long arrivedAt = pe.readLong(queue);
                pe.record(waiting, pe.now() - arrivedAt);
                pe.hold(service);
            }
        });
    }
}
