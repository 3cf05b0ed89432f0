package dev.nudge.models.goal;

import dev.nudge.Context;
import dev.nudge.Group;
import dev.nudge.Message;
import dev.nudge.Model;
import dev.nudge.Network;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One run of a schedule: the ranks as one group of handlers.
 *
 * <p>A rank breaks ties by GOAL's rule and not the engine's, so it must know of all that arrives at a time before it acts
 * at that time. Messages are therefore announced one nanosecond early.
 */
final class Cluster {
    final Machine machine;

    /** Whether ranks may act ahead of the engine's clock. An answer to a rendezvous could come at any moment. */
    final boolean foresees;

    private final @Nullable Program[] programs;

    /** Every message leads its receiver here, and a table of their own is small enough to stay in the cache. */
    private final Script[] scripts;

    private final @Nullable Rank[] ranks;
    private final Network<Long> messages;
    private final @Nullable Network<Long> acks;

    Cluster(Model model, @Nullable Program[] programs, Machine machine, boolean rendezvous, boolean oneCpu) {
        this.machine = machine;
        this.foresees = oneCpu && !rendezvous && machine.flight() > 1;
        this.programs = programs;
        this.scripts = new Script[programs.length];
        Arrays.setAll(scripts, rank -> program(rank).script());
        this.ranks = new Rank[programs.length];
        Group group = model.group("rank", programs.length);
        messages = model.network(group, Math.max(0, machine.flight() - 1));
        acks = rendezvous ? model.network(group, Math.max(0, machine.ack() - 1)) : null;
        group.<Long>handler(this::start, this::handle);
    }

    Program program(int rank) {
        Program program = programs[rank];
        return program != null ? program : Program.IDLE;
    }

    Script script(int rank) {
        return scripts[rank];
    }

    /** Whether a send completes only once it is matched. */
    boolean isRendezvous(int sender, int op) {
        return acks != null && scripts[sender].size(op) > machine.eagerLimit();
    }

    /** The ranks that have a program or have been sent anything. */
    Stream<Rank> ranks() {
        return Arrays.stream(ranks).filter(Objects::nonNull);
    }

    long[] finishTimes() {
        return Arrays.stream(ranks)
                .mapToLong(rank -> rank == null ? 0 : rank.finish())
                .toArray();
    }

    void sendMessage(Context pe, long time, int to, int count, int op) {
        pe.send(messages, to, (long) count << 32 | op, time - pe.now());
    }

    void sendAck(Context pe, int to, int count, int op) {
        pe.send(Objects.requireNonNull(acks), to, (long) count << 32 | op);
    }

    private void start(Context pe) {
        if (programs[pe.index()] != null) {
            create(pe.index()).advance(pe, Lane.NOBODY);
        }
    }

    private void handle(Context pe, Message<Long> message) {
        Rank rank = ranks[pe.index()];
        if (rank == null) {
            rank = create(pe.index());
        }
        long announced = Lane.NOBODY;
        if (!message.isTimer()) {
            boolean ack = acks != null && message.cameBy(acks);
            long delay = ack ? machine.ack() : machine.flight();
            long due = pe.now() + Math.min(1, delay);
            long word = message.longValue();
            announced = Lane.creator(message.sender(), (int) (word >> 32));
            rank.announce(ack, due, due - delay, announced, (int) word);
        }
        rank.advance(pe, announced);
    }

    private Rank create(int index) {
        Rank rank = new Rank(this, index);
        ranks[index] = rank;
        return rank;
    }
}
