import dev.nudge.Link;
import dev.nudge.Metric;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Pe;
import dev.nudge.Scenario;

public final class Shop implements Scenario {
    record Order(long placedAt) {}

    @Override
    public void build(Model model, Parameters parameters) {
        Pe customer = model.pe("customer");
        Pe clerk = model.pe("clerk");
        Link<Order> orders = model.link(customer, clerk, parameters.ticks("latency", 50));
        Metric waiting = model.histogram("waiting").inTicks();

        customer.process(pe -> {
            while (true) {
                pe.hold(pe.random().nextLong(1, 200));
                pe.send(orders, new Order(pe.now()));
            }
        });
        clerk.server(pe -> {
            while (true) {
                Order order = pe.read(orders);
                pe.record(waiting, pe.now() - order.placedAt());
                pe.hold(80);
            }
        });
        model.until(1_000_000);
    }
}
