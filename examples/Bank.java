import dev.nudge.Metric;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Resource;
import dev.nudge.Scenario;

/**
 * A bank with one counter, whose customers give up if they wait too long. Arrivals, service and patience are exponential,
 * and patience has the same mean as service. The number of customers present is then Poisson with the load as its mean, so
 * the share who give up is 1 - (1 - exp(-load)) / load: 0.4177 at the default load of 1.2.
 */
public final class Bank implements Scenario {
    @Override
    public void build(Model model, Parameters parameters) {
        double gap = parameters.number("gap", 10_000, 1, 1e15);
        double service = parameters.number("service", 12_000, 1, 1e15);
        Metric reneged = model.counter("reneged");
        model.unit("min", 1000);
        model.until(5_000_000_000L);

        model.pe("bank").process(pe -> {
            Resource counter = pe.resource("counter", 1);
            while (true) {
                pe.spawn("customer", customer -> {
                    try (Resource.Request turn = counter.request()) {
                        boolean served = turn.await(Math.round(customer.random().exponential(service)));
                        customer.add(reneged, served ? 0 : 1);
                        if (served) {
                            customer.hold(Math.round(customer.random().exponential(service)));
                        }
                    }
                });
                pe.hold(Math.round(pe.random().exponential(gap)));
            }
        });
        model.output("renegedShare", result -> result.metric("reneged").mean());
    }
}
