package dev.nudge.engine.activity;

import dev.nudge.Message;
import dev.nudge.engine.spec.Connection;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The reads that a PE's activities have under way. Those that read one link or network get its messages in turn. */
public final class Inbox {
    private final Agenda agenda;
    private final Map<Connection, ArrayDeque<Read<?>>> reads = new LinkedHashMap<>(2);

    /** Whether a message that has arrived by now may be waiting for one of the reads. */
    private boolean unchecked;

    Inbox(Agenda agenda) {
        this.agenda = agenda;
    }

    /** Starts a read of the earliest message from any of some sources. */
    public <T> Occurrence<Message<T>> read(List<? extends Connection> sources) {
        Read<T> read = new Read<>(sources);
        for (Connection source : sources) {
            reads.computeIfAbsent(source, _ -> new ArrayDeque<>(2)).add(read);
        }
        recheck();
        return read;
    }

    /** What some read waits on. */
    public Set<Connection> sources() {
        return reads.keySet();
    }

    /** Gives a message to the first read of its source. */
    public void deliver(Connection source, Message<?> message) {
        Objects.requireNonNull(reads.get(source)).element().complete(message);
        unchecked = !reads.isEmpty();
        agenda.noteActivity();
    }

    /** Has the host asked for messages before anything else runs. */
    public void recheck() {
        unchecked = true;
    }

    boolean isUnchecked() {
        return unchecked;
    }

    void checked() {
        unchecked = false;
    }

    private final class Read<T> extends Occurrence<Message<T>> {
        private final List<? extends Connection> sources;
        private @Nullable Message<T> message;

        Read(List<? extends Connection> sources) {
            super(Inbox.this.agenda);
            this.sources = sources;
        }

        @SuppressWarnings("unchecked") // The sources have the type T.
        void complete(Message<?> arrived) {
            message = (Message<T>) arrived;
            leaveQueues();
            trigger();
        }

        @Override
        protected Message<T> result() {
            return Objects.requireNonNull(message);
        }

        @Override
        protected void cancelled() {
            leaveQueues();
        }

        @Override
        protected void waitEnded() {
            withdraw();
        }

        @Override
        public String toString() {
            return "a message on "
                    + (sources.isEmpty() ? "no link" : sources.getFirst().description())
                    + (sources.size() > 1 ? " or on " + (sources.size() - 1) + " more" : "");
        }

        private void leaveQueues() {
            for (Connection source : sources) {
                ArrayDeque<Read<?>> queue = Objects.requireNonNull(reads.get(source));
                queue.remove(this);
                if (queue.isEmpty()) {
                    reads.remove(source);
                }
            }
        }
    }
}
