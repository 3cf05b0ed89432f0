import dev.nudge.Activity;
import dev.nudge.Interrupt;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Scenario;
import dev.nudge.Store;
import java.util.List;

public final class Breakdown implements Scenario {
    @Override
    public void build(Model model, Parameters parameters) {
        model.pe("shop").process(pe -> {
            Store<String> orders = pe.store("orders");
            Activity lathe = pe.spawnServer("lathe", me -> {
                while (true) {
                    String order = orders.get();
                    try {
                        me.hold(10);
                        System.out.println(me.now() + ": made " + order);
                    } catch (Interrupt interrupt) {
                        System.out.println(me.now() + ": scrapped " + order + " after a " + interrupt.cause());
                    }
                }
            });
            List.of("axle", "bolt", "cam").forEach(orders::put);
            pe.hold(14);
            lathe.interrupt("power cut");
        });
    }
}
