import dev.nudge.Group;
import dev.nudge.Message;
import dev.nudge.Metric;
import dev.nudge.Model;
import dev.nudge.Network;
import dev.nudge.Parameters;
import dev.nudge.Result;
import dev.nudge.Scenario;
import java.time.Duration;

/** An MPI-style program that estimates pi. Rank 0 receives from any source, and gives that rank the next task. */
public final class TaskFarm implements Scenario {
    private static final int MASTER = 0;

    sealed interface Packet {}

    record Task(int darts) implements Packet {}

    record Hits(int hits) implements Packet {}

    record Stop() implements Packet {}

    @Override
    public void build(Model model, Parameters parameters) {
        Group ranks = model.group("rank", parameters.integer("ranks", 16, 2, 100_000));
        int tasks = parameters.integer("tasks", 1000, 1, Integer.MAX_VALUE);
        int darts = parameters.integer("darts", 1000, 1, Integer.MAX_VALUE);
        model.tick(Duration.ofNanos(1));
        Network<Packet> world = model.network(ranks, model.ticks(Duration.ofNanos(2500)));
        Metric hits = model.counter("hits");

        ranks.process(pe -> {
            pe.send(world, MASTER, new Hits(0));
            while (pe.receive(world).payload() instanceof Task task) {
                int inside = 0;
                for (int dart = 0; dart < task.darts(); dart++) {
                    double x = pe.random().nextDouble();
                    double y = pe.random().nextDouble();
                    inside += x * x + y * y < 1 ? 1 : 0;
                }
                pe.hold(Math.round(pe.random().uniform(20, 60) * task.darts()));
                pe.send(world, MASTER, new Hits(inside));
            }
        });
        ranks.get(MASTER).process(pe -> {
            for (long answer = 0; answer < tasks + ranks.size() - 1L; answer++) {
                Message<Packet> message = pe.receive(world);
                pe.add(hits, ((Hits) message.payload()).hits());
                pe.hold(Duration.ofNanos(500));
                pe.send(world, message.sender(), answer < tasks ? new Task(darts) : new Stop());
            }
        });
        model.output("pi", result -> 4.0 * result.metric("hits").total() / tasks / darts);
        model.output("makespan", Result::endTime);
    }
}
