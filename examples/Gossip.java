import dev.nudge.Awaitable;
import dev.nudge.Context;
import dev.nudge.Handler;
import dev.nudge.Message;
import dev.nudge.Metric;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Scenario;
import dev.nudge.Topology;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * News floods a graph from its first node, over links that lose messages. A node repeats it to each neighbour until that
 * neighbour is heard from, and leaves out those who told it at the moment that it first heard.
 */
public final class Gossip implements Scenario {
    private enum Word {
        NEWS,
        THANKS
    }

    @Override
    public void build(Model model, Parameters parameters) {
        Topology<Word> towns = Topology.read(model, "town", parameters.file("graph", "examples/towns.edges"), 10);
        double loss = parameters.number("loss", 0.3, 0, 0.99);
        Metric heardAt = model.histogram("heardAt").inTicks();
        towns.group().handlerPerPe(start -> new Town(start, towns, loss, heardAt));
    }

    private static final class Town implements Handler<Word> {
        private final Topology<Word> towns;
        private final double loss;
        private final Metric heardAt;
        private final List<String> unaware;
        private final Map<String, Awaitable<?>> repeats = new HashMap<>();
        private boolean knows;

        Town(Context start, Topology<Word> towns, double loss, Metric heardAt) {
            this.towns = towns;
            this.loss = loss;
            this.heardAt = heardAt;
            this.unaware = new ArrayList<>(towns.ports(start.index()));
            if (start.index() == 0) {
                learn(start);
            }
        }

        @Override
        public void handle(Context pe, Message<Word> message) {
            String port = towns.portOf(message.link());
            unaware.remove(port);
            if (repeats.containsKey(port)) {
                repeats.remove(port).cancel();
            }
            if (message.payload() == Word.NEWS) {
                say(pe, port, Word.THANKS);
                learn(pe);
            }
        }

        private void learn(Context pe) {
            if (!knows) {
                knows = true;
                pe.record(heardAt, pe.now());
                pe.atEndOfInstant(end -> unaware.forEach(port -> tell(end, port)));
            }
        }

        private void tell(Context pe, String port) {
            say(pe, port, Word.NEWS);
            long roundTrip = 2 * towns.out(pe.index(), port).latency();
            repeats.put(port, pe.schedule(roundTrip + 1, later -> tell(later, port)));
        }

        private void say(Context pe, String port, Word word) {
            if (!pe.random().chance(loss)) {
                pe.send(towns.out(pe.index(), port), word);
            }
        }
    }
}
