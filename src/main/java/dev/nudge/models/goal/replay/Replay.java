package dev.nudge.models.goal.replay;

import dev.nudge.Context;
import dev.nudge.Group;
import dev.nudge.Message;
import dev.nudge.Model;
import dev.nudge.Network;
import dev.nudge.Parameters;
import dev.nudge.models.goal.schedule.OperationGraph;
import dev.nudge.models.goal.schedule.Program;
import dev.nudge.models.goal.schedule.Schedule;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One run of a schedule: the ranks as one group of handlers.
 *
 * <p>A rank breaks ties by GOAL's rule and not the engine's, so it must know of all that arrives at a time before it acts
 * at that time. Messages are therefore announced one nanosecond early.
 */
public final class Replay {
    /** The usual number of unmatched receives or messages that a rank searches in turn. It indexes more. */
    public static final int MOST_SEARCHED = 32;

    final Schedule schedule;
    final int mostSearched;
    final Machine machine;

    /** Whether ranks may act ahead of the engine's clock. An answer to a rendezvous could come at any moment. */
    final boolean runsAhead;

    /** By rank. Each arrival reads its sender's graph, and this table is small enough to stay in the cache. */
    private final OperationGraph[] graphs;

    private final @Nullable Rank[] ranks;
    private final Network<Long> messages;
    private final @Nullable Network<Long> acks;

    private Replay(Model model, Schedule schedule, Machine machine, int mostSearched) {
        boolean rendezvous = schedule.largestSend() > machine.eagerLimit();
        this.mostSearched = mostSearched;
        this.machine = machine;
        this.runsAhead = schedule.usesOneCpu() && !rendezvous && machine.messageDelay() > 1;
        this.schedule = schedule;
        this.graphs = new OperationGraph[schedule.ranks()];
        Arrays.setAll(graphs, rank -> program(rank).graph());
        this.ranks = new Rank[schedule.ranks()];
        Group group = model.group("rank", schedule.ranks());
        messages = model.network(group, Math.max(0, machine.messageDelay() - 1));
        acks = rendezvous ? model.network(group, Math.max(0, machine.ack() - 1)) : null;
        group.<Long>handler(this::start, this::handle);
    }

    /** Declares the ranks and the outputs in a model. {@code mostSearched} affects only speed. */
    public static void build(Model model, Parameters parameters, Schedule schedule, int mostSearched) {
        Machine machine = Machine.of(parameters);
        model.tick(Duration.ofNanos(1));
        Replay replay = new Replay(model, schedule, machine, mostSearched);
        Diagnostics.warnOfRepeatedLabels(schedule, model);
        if (replay.acks != null && machine.ack() == 0 && schedule.ranks() > 1) {
            model.warn("messages above S=" + machine.eagerLimit() + " bytes use a rendezvous, and ack=0 leaves no"
                    + " lookahead, so this runs as one partition; --set ack=2500 would run in parallel");
        }
        model.output("makespan", result -> {
            if (!result.cutShort()) {
                Diagnostics.checkFinished(schedule, replay::states, machine.eagerLimit(), model);
            }
            long unfinished = result.cutShort() ? replay.unfinishedRanks() : 0;
            if (unfinished > 0) {
                model.warn(
                        unfinished + " of " + schedule.ranks() + " ranks had not finished by the end time, so makespan"
                                + " and finish say only how far they had come");
            }
            return Arrays.stream(replay.finishTimes()).max().orElse(0);
        });
        model.output("finish", result -> replay.finishTimes());
    }

    Program program(int rank) {
        return schedule.program(rank);
    }

    OperationGraph graph(int rank) {
        return graphs[rank];
    }

    /** Whether a send completes only once it is matched. */
    boolean isRendezvous(int sender, int op) {
        return acks != null && graphs[sender].size(op) > machine.eagerLimit();
    }

    /** The ranks that have a program or have been sent anything. */
    private Stream<RankState> states() {
        return Arrays.stream(ranks).filter(Objects::nonNull).map(Rank::state);
    }

    private long unfinishedRanks() {
        return IntStream.range(0, ranks.length)
                .filter(rank -> ranks[rank] == null
                        ? graphs[rank].operationCount() > 0
                        : !ranks[rank].state().finished())
                .count();
    }

    private long[] finishTimes() {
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
        if (schedule.hasBlock(pe.index())) {
            create(pe.index()).advance(pe, ItemQueue.NO_CREATOR);
        }
    }

    private void handle(Context pe, Message<Long> message) {
        Rank rank = ranks[pe.index()];
        if (rank == null) {
            rank = create(pe.index());
        }
        long announced = ItemQueue.NO_CREATOR;
        if (!message.isTimer()) {
            boolean ack = acks != null && message.cameBy(acks);
            long delay = ack ? machine.ack() : machine.messageDelay();
            long due = pe.now() + Math.min(1, delay);
            long word = message.longValue();
            announced = ItemQueue.creator(message.sender(), (int) (word >> 32));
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
