import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.ProcessContext;
import dev.nudge.Resource;
import dev.nudge.Scenario;
import java.util.Locale;

/** SimPy's example "Bank Renege": a resource, and a wait with a timeout. */
public final class BankRenege implements Scenario {
    private static final double MINUTE = 1e6;

    @Override
    public void build(Model model, Parameters parameters) {
        model.unit("min", (long) MINUTE);
        model.pe("bank").process(pe -> {
            Resource counter = pe.resource("counter", 1);
            for (int i = 0; i < 5; i++) {
                String name = "Customer0" + i;
                pe.spawn("customer", customer -> visit(customer, name, counter));
                pe.hold(pe.ticks(pe.random().exponential(10)));
            }
        });
    }

    private static void visit(ProcessContext pe, String name, Resource counter) {
        long arrived = pe.now();
        log(pe, name + ": Here I am", 0);
        try (Resource.Request turn = counter.request()) {
            if (turn.await(pe.ticks(pe.random().uniform(1, 3)))) {
                log(pe, name + ": Waited %6.3f", pe.now() - arrived);
                pe.hold(pe.ticks(pe.random().exponential(12)));
                log(pe, name + ": Finished", 0);
            } else {
                log(pe, name + ": RENEGED after %6.3f", pe.now() - arrived);
            }
        }
    }

    private static void log(ProcessContext pe, String format, long waited) {
        System.out.printf(Locale.ROOT, "%7.4f " + format + "%n", pe.now() / MINUTE, waited / MINUTE);
    }
}
