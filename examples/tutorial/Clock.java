import dev.nudge.Metric;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Scenario;

public final class Clock implements Scenario {
    @Override
    public void build(Model model, Parameters parameters) {
        long period = parameters.ticks("period", 60);
        Metric chimes = model.counter("chimes");

        model.pe("clock").process(pe -> {
            while (true) {
                pe.hold(period);
                pe.add(chimes, 1);
            }
        });
        model.until(1000);
    }
}
