package dev.nudge.engine.run.failure;

import dev.nudge.ModelException;
import dev.nudge.engine.platform.HeapReserve;
import dev.nudge.engine.spec.PeDirectory;
import dev.nudge.engine.spec.Wiring;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What is known of a run that ran out of memory. It is made beforehand, and notes the place without allocating. */
public final class HeapExhaustion {
    static final int NO_PE = -1;

    /** A chain of causes may be a loop. */
    private static final int MOST_CAUSES = 16;

    private int pe = NO_PE;
    private long time;
    private volatile @Nullable Backlog backlog;

    HeapExhaustion() {}

    /** The lack of memory behind what was thrown, if there is one. Both models and the JDK's linker wrap it. */
    public static @Nullable OutOfMemoryError behind(Throwable thrown) {
        Throwable cause = thrown;
        for (int depth = 0; cause != null && depth < MOST_CAUSES; depth++) {
            if (cause instanceof OutOfMemoryError full) {
                return full;
            }
            cause = cause.getCause();
        }
        return null;
    }

    /** The error for the user. The PE that it names asked for the last of the memory, and need not hold the rest. */
    public ModelException explain(OutOfMemoryError full, PeDirectory directory, long reached) {
        HeapReserve.releaseAll();
        String name = pe == NO_PE ? null : directory.nameOf(pe);
        long when = name == null ? reached : time;
        Backlog undelivered = backlog;
        return new ModelException(
                "out of memory "
                        + (name == null ? "after" : "in " + name + SourceLine.in(full.getStackTrace()) + " at")
                        + " time " + when
                        + (undelivered == null ? "." : ", with " + undelivered.describe())
                        + "\nEither the model's backlog or state grows without bound, or the JVM needs a larger heap (-Xmx).",
                name,
                when,
                full);
    }

    /** Counts the undelivered messages, once no PE runs. Only a complete count is kept. */
    void countBacklog(Wiring wiring, Consumer<Backlog> count) {
        HeapReserve.releaseAll();
        Backlog undelivered = new Backlog(wiring);
        count.accept(undelivered);
        backlog = undelivered;
    }

    /** Notes where memory ran out. The write of the run's failure publishes it. */
    void noteLocation(int pe, long time) {
        this.pe = pe;
        this.time = time;
    }
}
