import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.ProcessContext;
import dev.nudge.Resource;
import dev.nudge.Scenario;

/** SimPy's example "Carwash": a resource, and one activity that joins another. A tick is a minute. */
public final class Carwash implements Scenario {
    @Override
    public void build(Model model, Parameters parameters) {
        model.until(20);
        model.pe("carwash").process(pe -> {
            Resource machines = pe.resource("machines", 2);
            for (int i = 0; ; i++) {
                if (i >= 4) {
                    pe.hold(pe.random().nextInt(5, 10));
                }
                String name = "Car " + i;
                pe.spawn("car", car -> visit(car, name, machines));
            }
        });
    }

    private static void visit(ProcessContext pe, String name, Resource machines) {
        System.out.println(name + " arrives at the carwash at " + pe.now() + ".00.");
        try (var _ = machines.acquire()) {
            System.out.println(name + " enters the carwash at " + pe.now() + ".00.");
            pe.spawn("wash", wash -> clean(wash, name)).join();
            System.out.println(name + " leaves the carwash at " + pe.now() + ".00.");
        }
    }

    private static void clean(ProcessContext pe, String name) {
        pe.hold(5);
        System.out.println("Carwash removed " + pe.random().nextInt(50, 100) + "% of " + name + "'s dirt.");
    }
}
