import dev.nudge.Link;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Pe;
import dev.nudge.Scenario;

/** SimPy's example "Event Latency". A cable is what a link is, so the two ends can be PEs of their own. */
public final class EventLatency implements Scenario {
    @Override
    public void build(Model model, Parameters parameters) {
        Pe sender = model.pe("sender");
        Pe receiver = model.pe("receiver");
        Link<String> cable = model.link(sender, receiver, 10);
        model.until(100);

        sender.process(pe -> {
            while (true) {
                pe.hold(5);
                pe.send(cable, "Sender sent this at " + pe.now());
            }
        });
        receiver.server(pe -> {
            while (true) {
                String message = pe.read(cable);
                System.out.println("Received this at " + pe.now() + " while " + message);
            }
        });
    }
}
