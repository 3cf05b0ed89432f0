import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Resource;
import dev.nudge.Scenario;
import java.util.List;

public final class Cafe implements Scenario {
    @Override
    public void build(Model model, Parameters parameters) {
        model.pe("cafe").process(pe -> {
            Resource barista = pe.resource("barista", 1);
            for (String name : List.of("Ada", "Bo", "Cy", "Di")) {
                pe.spawn(name, guest -> {
                    try (Resource.Request turn = barista.request()) {
                        if (turn.await(4)) {
                            guest.hold(5);
                            System.out.println(guest.now() + ": " + name + " has coffee");
                        } else {
                            System.out.println(guest.now() + ": " + name + " gives up");
                        }
                    }
                });
                pe.hold(2);
            }
        });
    }
}
