import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Scenario;

public final class Tally implements Scenario {
    private int visits;

    @Override
    public void build(Model model, Parameters parameters) {
        model.pe("door").process(pe -> {
            pe.hold(3);
            visits += 4;
        });
        model.output("visits", _ -> visits);
    }
}
