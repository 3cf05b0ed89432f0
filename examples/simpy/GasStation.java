import dev.nudge.Container;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.ProcessContext;
import dev.nudge.Resource;
import dev.nudge.Scenario;

/** SimPy's example "Gas Station Refueling": a resource and a container. */
public final class GasStation implements Scenario {
    private static final int SECOND = 2;

    @Override
    public void build(Model model, Parameters parameters) {
        model.unit("s", SECOND);
        model.until(1000 * SECOND);
        model.pe("station").process(pe -> {
            Resource pumps = pe.resource("pumps", 2);
            Container tank = pe.container("tank", 200, 200);
            pe.spawn("attendant", attendant -> watch(attendant, tank));
            for (int i = 0; ; i++) {
                pe.hold(pe.random().nextLong(30, 301) * SECOND);
                String name = "Car " + i;
                pe.spawn("car", car -> refuel(car, name, pumps, tank));
            }
        });
    }

    private static void refuel(ProcessContext pe, String name, Resource pumps, Container tank) {
        long litres = 50 - pe.random().nextLong(5, 26);
        long arrived = pe.now();
        System.out.println(name + " arriving at gas station at " + (double) arrived / SECOND);
        try (var _ = pumps.acquire()) {
            tank.get(litres);
            pe.hold(litres * SECOND / 2);
            double took = (double) (pe.now() - arrived) / SECOND;
            System.out.println(name + " finished refueling in " + took + " seconds.");
        }
    }

    private static void watch(ProcessContext pe, Container tank) {
        while (true) {
            if (tank.level() < tank.capacity() / 10) {
                System.out.println("Calling tank truck at " + pe.now() / SECOND);
                pe.spawn("truck", truck -> deliver(truck, tank)).join();
            }
            pe.hold(10 * SECOND);
        }
    }

    private static void deliver(ProcessContext pe, Container tank) {
        pe.hold(300 * SECOND);
        long litres = tank.capacity() - tank.level();
        System.out.println("Tank truck arriving at time " + pe.now() / SECOND);
        System.out.println("Tank truck refuelling " + litres + ".0 liters.");
        tank.put(litres);
    }
}
