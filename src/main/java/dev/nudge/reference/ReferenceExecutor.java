package dev.nudge.reference;

import dev.nudge.Protocol;
import dev.nudge.blueprint.Role;
import dev.nudge.blueprint.Wiring;
import dev.nudge.platform.Carrier;
import dev.nudge.run.Backlog;
import dev.nudge.run.Curtain;
import dev.nudge.run.Event;
import dev.nudge.run.Executor;
import dev.nudge.run.HandlerActor;
import dev.nudge.run.PhaseReport;
import dev.nudge.run.Progress;
import dev.nudge.run.Run;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Runs every event of every PE from one ordered set. */
public final class ReferenceExecutor implements Executor {
    private final Run run;
    private final List<String> choices;
    private final AtomicLong time = new AtomicLong();
    private final AtomicLong arrivals = new AtomicLong();

    /** The choices are passed on to the result: they say why this executor runs, if nobody asked for it. */
    public ReferenceExecutor(Run run, List<String> choices) {
        this.run = run;
        this.choices = choices;
        run.reportProgressWith(() -> new Progress(time.getOpaque(), run.until(), arrivals.getOpaque()));
    }

    @Override
    public void run(Wiring wiring, long start, PhaseReport report) {
        Carrier carrier = new Carrier();
        long began = System.nanoTime();
        run.brake().carry(carrier, () -> new Phase(wiring, carrier).perform(start));
        report.spent(System.nanoTime() - began);
    }

    @Override
    public Summary summary() {
        return new Summary(1, 1, Protocol.SEQUENTIAL, choices, List.of(), List.of());
    }

    private final class Phase {
        private final Wiring wiring;
        private final Carrier carrier;
        private final NavigableSet<Entry> agenda = new TreeSet<>(Entry.ORDER);
        private final IdentityHashMap<Role, HandlerActor> handlers = new IdentityHashMap<>();
        private final List<ReferenceProcess> processes = new ArrayList<>();
        private final @Nullable ReferenceProcess[] processOf;

        Phase(Wiring wiring, Carrier carrier) {
            this.wiring = wiring;
            this.carrier = carrier;
            this.processOf = new ReferenceProcess[wiring.roster().size()];
        }

        void perform(long start) {
            run.brake()
                    .attemptPhase(wiring, () -> play(start), this::countInto, () -> Curtain.unwind(processes, carrier));
        }

        private void play(long start) {
            for (int pe = 0; pe < processOf.length && !run.stopped(); pe++) {
                begin(pe, start);
            }
            while (!agenda.isEmpty() && !run.stopped()) {
                happen(agenda.removeFirst());
            }
            if (!run.stopped()) {
                handlers.values().forEach(HandlerActor::settle);
                Curtain.fall(run, wiring, processes, carrier);
            }
        }

        private void begin(int pe, long start) {
            switch (wiring.roleOf(pe)) {
                case null -> {}
                case Role.Blocking role -> {
                    ReferenceProcess process = new ReferenceProcess(run, wiring, role, pe, start, agenda);
                    processOf[pe] = process;
                    processes.add(process);
                }
                case Role.Callback role -> {
                    HandlerActor handler = handlers.computeIfAbsent(role, _ -> new ReferenceHandler(role));
                    handler.start(pe, start);
                }
            }
        }

        private void happen(Entry entry) {
            time.setOpaque(entry.time());
            switch (entry) {
                case Entry.Turn turn ->
                    Objects.requireNonNull(processOf[turn.pe()]).takeTurn(carrier);
                case Entry.Arrival message -> deliver(message, Event.receiver(message.route()));
            }
        }

        private void deliver(Entry.Arrival message, int pe) {
            arrivals.setOpaque(arrivals.getPlain() + 1);
            ReferenceProcess process = processOf[pe];
            if (process != null) {
                process.arrive(message);
                return;
            }
            HandlerActor handler = Objects.requireNonNull(handlers.get(wiring.roleOf(pe)));
            handler.deliver(message.time(), message.route(), message.origin(), message.payload(), message.object());
        }

        private void countInto(Backlog backlog) {
            while (!agenda.isEmpty()) {
                if (agenda.removeFirst() instanceof Entry.Arrival message) {
                    backlog.add(message.route(), 1);
                }
            }
            processes.forEach(process -> process.countInto(backlog));
        }

        private final class ReferenceHandler extends HandlerActor {
            ReferenceHandler(Role.Callback role) {
                super(ReferenceExecutor.this.run, Phase.this.wiring, role, ReferenceExecutor.this.run.ledger(0));
            }

            @Override
            protected void post(
                    int receiver, long time, long route, long origin, long payload, @Nullable Object object) {
                agenda.add(new Entry.Arrival(time, route, origin, payload, object));
            }
        }
    }
}
