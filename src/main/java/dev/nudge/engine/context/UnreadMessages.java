package dev.nudge.engine.context;

import dev.nudge.engine.run.Run;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Finds processes that fell far behind their messages, when the end time cuts a run short. */
final class UnreadMessages {
    /** A busy process always has a few. More than these, as a number and as a share of those it read, are worth a warning. */
    private static final int FEW = 50;

    private static final double SMALL_SHARE = 0.01;

    /** A queue that is served exactly as fast as it is fed strays by about the root of the number served. */
    private static final double ROOTS = 3;

    private record Behind(BlockingContext process, long unread, long read) {
        boolean matters() {
            return unread > Math.max(FEW, Math.max(SMALL_SHARE * read, ROOTS * Math.sqrt((double) read)));
        }
    }

    private UnreadMessages() {}

    static Optional<String> warning(Run run, List<? extends BlockingContext> processes) {
        List<Behind> behind = processes.stream()
                .map(process -> new Behind(process, process.unreadMessages(), run.deliveriesTo(process.id())))
                .filter(Behind::matters)
                .toList();
        return behind.stream()
                .max(Comparator.comparingLong(Behind::unread))
                .map(worst -> worst.process.peName() + " ended with " + worst.unread + " messages unread"
                        + (behind.size() > 1
                                ? ", and " + (behind.size() - 1) + " more processes were as far behind"
                                : "")
                        + ". What it records covers only the " + worst.read + " that it read, and its waits grow with"
                        + " the run. Unless it ignores them on purpose, it is overloaded: serve faster, or send less");
    }
}
