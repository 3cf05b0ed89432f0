package dev.nudge.engine.activity;

import dev.nudge.engine.platform.Carrier;
import dev.nudge.engine.run.Run;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The agendas of the phase under way, by PE. They outlive partitions, and each is touched only by its PE's worker. */
public final class Agendas {
    private final Run run;
    private volatile @Nullable Agenda @Nullable [] byPe;
    private volatile boolean anyOfHandlers;

    private Agendas(Run run) {
        this.run = run;
    }

    public static Agendas of(Run run) {
        return run.shared(Agendas.class, Agendas::new);
    }

    public void add(Agenda agenda, boolean ofHandler) {
        table()[agenda.host.id()] = agenda;
        if (ofHandler && !anyOfHandlers) {
            anyOfHandlers = true;
        }
    }

    public boolean anyOfHandlers() {
        return anyOfHandlers;
    }

    public @Nullable Agenda at(int pe) {
        @Nullable Agenda[] agendas = byPe;
        return agendas == null ? null : agendas[pe];
    }

    /** Whether, with nothing left to happen, any waits for a timeout that lies past the end time. */
    public boolean awaitTimeouts() {
        return all().anyMatch(Agenda::awaitsTimeout);
    }

    /** How many activities wait and may not. */
    public int countStuck() {
        return all().mapToInt(agenda -> agenda.threads.stuck().size()).sum();
    }

    /** Adds a line to a deadlock's report for each of the first few stuck activities, and ends their threads. */
    public void unwindInto(StringBuilder report, int most, Carrier carrier) {
        // Unwinding runs the model's finally blocks, so all are described first.
        Map<Task, String> lines = new LinkedHashMap<>();
        all().flatMap(agenda -> agenda.threads.stuck().stream())
                .limit(most)
                .forEach(task -> lines.put(task, describe(task)));
        lines.forEach((task, line) ->
                task.agenda.threads.unwindInto(report.append("\n  ").append(line), task, carrier));
    }

    /** Ends every thread that is left, and forgets the phase. */
    public void endPhase() {
        @Nullable Agenda[] agendas = byPe;
        if (agendas != null) {
            Carrier carrier = new Carrier();
            run.stopSignal().carry(carrier, () -> unwind(agendas, carrier));
            byPe = null;
            anyOfHandlers = false;
        }
    }

    private static void unwind(@Nullable Agenda[] agendas, Carrier carrier) {
        for (int pe = 0; pe < agendas.length; pe++) {
            Agenda agenda = agendas[pe];
            if (agenda != null) {
                agendas[pe] = null;
                agenda.threads.unwind(carrier);
            }
        }
    }

    private String describe(Task task) {
        return task.agenda.peName() + ": " + new Wait(task);
    }

    /** In the order of their PEs. */
    public Stream<Agenda> all() {
        @Nullable Agenda[] agendas = byPe;
        return agendas == null
                ? Stream.empty()
                : IntStream.range(0, agendas.length).boxed().flatMap(pe -> Stream.ofNullable(agendas[pe]));
    }

    private @Nullable Agenda[] table() {
        @Nullable Agenda[] agendas = byPe;
        return agendas != null ? agendas : makeTable();
    }

    private synchronized @Nullable Agenda[] makeTable() {
        @Nullable Agenda[] agendas = byPe;
        if (agendas == null) {
            agendas = new Agenda[run.modelSpec().directory().size()];
            byPe = agendas;
        }
        return agendas;
    }
}
