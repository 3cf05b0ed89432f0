package dev.nudge.engine.context;

import dev.nudge.engine.spec.Connection;
import dev.nudge.engine.spec.LinkSpec;
import dev.nudge.engine.spec.Time;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a process is reading: its effective source set, and when it gives up. Each process reuses one. */
public final class PendingRead {
    private static final int MOST_DESCRIBED = 6;
    private static final Connection[] NONE = {};

    private Connection[] sources = NONE;
    private int count;

    /** A sender looks at this, and should not miss the cache twice more to reach it. */
    private int firstPort;

    private @Nullable Connection firstSource;

    private long deadline = Time.NEVER;
    private int deadlineStep;

    public int count() {
        return count;
    }

    public Connection source(int index) {
        return index == 0 ? Objects.requireNonNull(firstSource) : sources[index];
    }

    public int port(int index) {
        return index == 0 ? firstPort : sources[index].port();
    }

    /** The time at which the read gives up, or {@link Time#NEVER}. */
    public long deadline() {
        return deadline;
    }

    public int deadlineStep() {
        return deadlineStep;
    }

    /** Whether the read gives up before a message of some time and step. */
    public boolean endsBefore(long time, int step) {
        return Time.before(deadline, deadlineStep, time, step);
    }

    public boolean includes(int port) {
        for (int i = 0; i < count; i++) {
            if (port(i) == port) {
                return true;
            }
        }
        return false;
    }

    /** Starts a read of one source, with no deadline. */
    public void only(Connection source) {
        // At one PE a port names one source, and comparing it saves a cache miss.
        if (count != 1 || firstPort != source.port()) {
            count = 0;
            add(source);
        }
        deadline = Time.NEVER;
    }

    /** A copy of the sources. */
    List<Connection> sources() {
        return List.of(Arrays.copyOf(sources, count));
    }

    void clear() {
        count = 0;
        deadline = Time.NEVER;
    }

    void add(Connection source) {
        if (count == sources.length) {
            sources = Arrays.copyOf(sources, Math.max(1, 2 * count));
        }
        // Most loops read the same sources each time, and storing a reference costs a card mark.
        if (sources[count] != source) {
            sources[count] = source;
            firstSource = sources[0];
        }
        if (count++ == 0) {
            firstPort = source.port();
        }
    }

    void giveUpAt(long time, int step) {
        deadline = time;
        deadlineStep = step;
    }

    String describe() {
        if (count == 0) {
            return "on a facility that has no writer";
        }
        String some = Arrays.stream(sources, 0, Math.min(count, MOST_DESCRIBED))
                .map(source -> (source instanceof LinkSpec<?> link ? "for " + link.from() + " on " : "on ")
                        + source.description())
                .collect(Collectors.joining(" or "));
        return count > MOST_DESCRIBED ? some + " or on " + (count - MOST_DESCRIBED) + " more" : some;
    }
}
