import dev.nudge.Context;
import dev.nudge.Group;
import dev.nudge.Metric;
import dev.nudge.Model;
import dev.nudge.Network;
import dev.nudge.Parameters;
import dev.nudge.Result;
import dev.nudge.Scenario;
import dev.nudge.Simulation;

public final class Rumour implements Scenario {
    @Override
    public void build(Model model, Parameters parameters) {
        Group people = model.group("person", parameters.integer("people", 100_000));
        Network<Long> phones = model.network(people, 10);
        Metric heardAt = model.histogram("heardAt").inTicks();
        boolean[] knows = new boolean[people.size()];

        people.<Long>handler(
                pe -> {
                    if (pe.index() == 0) {
                        call(pe, phones);
                    }
                },
                (pe, rumour) -> {
                    if (!knows[pe.index()]) {
                        knows[pe.index()] = true;
                        pe.record(heardAt, pe.now());
                        call(pe, phones);
                    }
                });
    }

    private static void call(Context pe, Network<Long> phones) {
        for (int calls = 0; calls < 3; calls++) {
            int friend = pe.random().nextInt(phones.members().size());
            pe.send(phones, friend, 0L, Math.round(pe.random().exponential(20)));
        }
    }

    public static void main(String[] args) {
        for (int workers : new int[] {1, 4}) {
            Result result = Simulation.of(new Rumour()).workers(workers).run();
            System.out.printf(
                    "%d heard it, digest %016x%n", result.metric("heardAt").count(), result.digest());
        }
    }
}
