package dev.nudge.tools.studies;

import java.util.function.Supplier;

/** A published experiment. */
public enum Study {
    POKER(PokerStudy::run),
    CANCELLATION(CancellationStudy::run),
    APPOINTMENTS(AppointmentsStudy::run),
    BARRIERS(BarriersStudy::run);

    @SuppressWarnings("ImmutableEnumChecker") // A method reference has no state.
    private final Supplier<Findings> experiment;

    Study(Supplier<Findings> experiment) {
        this.experiment = experiment;
    }

    public Findings run() {
        return experiment.get();
    }
}
