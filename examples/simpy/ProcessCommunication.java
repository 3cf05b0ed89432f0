import dev.nudge.Activity;
import dev.nudge.Awaitable;
import dev.nudge.Body;
import dev.nudge.Interrupt;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Pe;
import dev.nudge.ProcessContext;
import dev.nudge.Scenario;
import dev.nudge.Store;
import java.util.ArrayList;
import java.util.List;

/** SimPy's example "Process Communication": stores as pipes, first to one consumer and then, in a second phase, to two. */
public final class ProcessCommunication implements Scenario {
    @Override
    public void build(Model model, Parameters parameters) {
        Pe office = model.pe("office");
        office.process(pe -> talk(pe, List.of("Consumer A")));
        model.then(() -> office.process(pe -> talk(pe, List.of("Consumer A", "Consumer B"))));
    }

    /** Times count from the start of the phase. */
    private static void talk(ProcessContext pe, List<String> names) {
        long start = pe.now();
        List<Store<Long>> pipes = names.stream().map(pe::<Long>store).toList();
        List<Activity> everyone = new ArrayList<>();
        Awaitable<Long> end = pe.timeout(100);
        everyone.add(pe.spawn("generator", untilInterrupted(me -> {
            me.hold(me.random().nextInt(6, 11));
            pipes.forEach(pipe -> pipe.requestPut(me.now() - start));
        })));
        for (int i = 0; i < names.size(); i++) {
            String name = names.get(i);
            Store<Long> pipe = pipes.get(i);
            everyone.add(pe.spawn("consumer", untilInterrupted(me -> {
                long sent = pipe.get();
                long now = me.now() - start;
                String line = "at time " + now + ": " + name + " received message: Generator A says hello at " + sent;
                System.out.println(sent < now ? "LATE Getting Message: " + line : line + ".");
                me.hold(me.random().nextInt(4, 9));
            })));
        }
        end.await();
        everyone.forEach(activity -> activity.interrupt("time is up"));
    }

    private static Body untilInterrupted(Body round) {
        return pe -> {
            try {
                while (true) {
                    round.run(pe);
                }
            } catch (Interrupt _) {
                // The conversation is over.
            }
        };
    }
}
