import dev.nudge.Link;
import dev.nudge.Metric;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Pe;
import dev.nudge.Scenario;

public final class Echo implements Scenario {
    @Override
    public void build(Model model, Parameters parameters) {
        Pe client = model.pe("client");
        Pe server = model.pe("server");
        Link<Long> requests = model.link(client, server, 10);
        Link<Long> replies = model.link(server, client, 10);
        Metric answered = model.counter("answered");

        server.<Long>handler((pe, request) -> pe.send(replies, request.longValue()));
        client.process(pe -> {
            while (true) {
                pe.send(requests, pe.now());
                pe.read(replies);
                pe.add(answered, 1);
            }
        });
        model.stopWhen(10, () -> model.total(answered) >= 1000);
    }
}
