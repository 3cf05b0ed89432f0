package dev.nudge.engine.reference;

import dev.nudge.Protocol;
import dev.nudge.engine.context.HandlerContext;
import dev.nudge.engine.context.PendingTimeouts;
import dev.nudge.engine.context.PhaseEnd;
import dev.nudge.engine.platform.Carrier;
import dev.nudge.engine.run.Executor;
import dev.nudge.engine.run.Run;
import dev.nudge.engine.run.StopCondition;
import dev.nudge.engine.run.failure.Backlog;
import dev.nudge.engine.run.result.PhaseReport;
import dev.nudge.engine.run.settings.Progress;
import dev.nudge.engine.spec.Event;
import dev.nudge.engine.spec.PeCode;
import dev.nudge.engine.spec.Time;
import dev.nudge.engine.spec.Wiring;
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
        run.stopSignal().carry(carrier, () -> new Phase(wiring, carrier).perform(start));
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
        private final IdentityHashMap<PeCode, HandlerContext> handlers = new IdentityHashMap<>();
        private final List<ReferenceProcess> processes = new ArrayList<>();
        private final @Nullable ReferenceProcess[] processOf;
        private final PendingTimeouts timeouts;

        Phase(Wiring wiring, Carrier carrier) {
            this.wiring = wiring;
            this.carrier = carrier;
            this.processOf = new ReferenceProcess[wiring.directory().size()];
            this.timeouts = new PendingTimeouts(run, pe -> processOf[pe]);
        }

        void perform(long start) {
            run.stopSignal()
                    .attemptPhase(
                            wiring, () -> play(start), this::countInto, () -> PhaseEnd.unwind(processes, carrier));
        }

        private void play(long start) {
            for (int pe = 0; pe < processOf.length && !run.stopped(); pe++) {
                begin(pe, start);
            }
            while (!run.stopped() && goesOn()) {
                happen(agenda.removeFirst());
            }
            if (!run.stopped()) {
                handlers.values().forEach(HandlerContext::settle);
                PhaseEnd.finish(run, wiring, processes, carrier);
            }
        }

        private boolean goesOn() {
            long next = agenda.isEmpty() ? Time.NEVER : agenda.first().time();
            StopCondition stop = run.stopCondition();
            return !(next >= stop.checkpoint() && stop.check(next, timeouts)) && next != Time.NEVER;
        }

        private void begin(int pe, long start) {
            switch (wiring.codeOf(pe)) {
                case null -> {}
                case PeCode.Blocking code -> {
                    ReferenceProcess process = new ReferenceProcess(run, wiring, code, pe, start, agenda);
                    processOf[pe] = process;
                    processes.add(process);
                }
                case PeCode.Callback code -> {
                    HandlerContext handler = handlers.computeIfAbsent(code, _ -> new ReferenceHandler(code));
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
            HandlerContext handler = Objects.requireNonNull(handlers.get(wiring.codeOf(pe)));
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

        private final class ReferenceHandler extends HandlerContext {
            ReferenceHandler(PeCode.Callback code) {
                super(ReferenceExecutor.this.run, Phase.this.wiring, code, ReferenceExecutor.this.run.totals(0));
            }

            @Override
            protected Carrier carrier() {
                return carrier;
            }

            @Override
            protected void post(
                    int receiver, long time, long route, long origin, long payload, @Nullable Object object) {
                agenda.add(new Entry.Arrival(time, route, origin, payload, object));
            }
        }
    }
}
