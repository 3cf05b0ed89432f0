package dev.nudge.engine.context;

import dev.nudge.engine.activity.Agenda;
import dev.nudge.engine.activity.Agendas;
import dev.nudge.engine.run.Run;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Tells, with every PE at rest, whether any process or activity waits for a timeout. */
public final class PendingTimeouts implements BooleanSupplier {
    private final IntFunction<? extends @Nullable BlockingContext> processAt;
    private final Agendas agendas;
    private final int pes;

    /** The PE that had one last time. It probably still does, which spares a search of all the others at each check. */
    private int pe;

    public PendingTimeouts(Run run, IntFunction<? extends @Nullable BlockingContext> processAt) {
        this.processAt = processAt;
        this.agendas = Agendas.of(run);
        this.pes = run.modelSpec().directory().size();
    }

    @Override
    public boolean getAsBoolean() {
        for (int asked = 0; asked < pes; asked++, pe = (pe + 1) % pes) {
            BlockingContext process = processAt.apply(pe);
            Agenda agenda = agendas.at(pe);
            if ((process != null && process.awaitsTimeout()) || (agenda != null && agenda.awaitsTimeout())) {
                return true;
            }
        }
        return false;
    }
}
