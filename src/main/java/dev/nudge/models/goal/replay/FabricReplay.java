package dev.nudge.models.goal.replay;

import dev.nudge.InputException;
import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.models.fabric.FabricOutputs;
import dev.nudge.models.fabric.FabricParameters;
import dev.nudge.models.fabric.Tooling;
import dev.nudge.models.fabric.network.Fabric;
import dev.nudge.models.fabric.network.FabricSettings;
import dev.nudge.models.fabric.network.Workload;
import dev.nudge.models.fabric.topology.FatTree;
import dev.nudge.models.fabric.topology.Routes;
import dev.nudge.models.fabric.traffic.Patterns;
import dev.nudge.models.goal.schedule.OperationGraph;
import dev.nudge.models.goal.schedule.Program;
import dev.nudge.models.goal.schedule.Schedule;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One run of a schedule on a packet-level fabric: a rank to a host, and a flow for each message, numbered as its send. */
public final class FabricReplay implements Workload {
    private static final int NO_RANK = -1;

    final Schedule schedule;
    final int mostSearched;

    private final int[] hostOf;
    private final int[] rankOn;
    private final FabricRank[] ranks;

    private FabricReplay(Schedule schedule, int mostSearched, int[] hostOf, int hosts) {
        this.schedule = schedule;
        this.mostSearched = mostSearched;
        this.hostOf = hostOf;
        rankOn = new int[hosts];
        Arrays.fill(rankOn, NO_RANK);
        ranks = new FabricRank[schedule.ranks()];
        for (int rank = 0; rank < ranks.length; rank++) {
            rankOn[hostOf[rank]] = rank;
            ranks[rank] = new FabricRank(this, rank);
        }
    }

    /** Declares the fabric and the outputs in a model. {@code mostSearched} affects only speed. */
    public static void build(Model model, Parameters parameters, Schedule schedule, int mostSearched, Tooling tooling) {
        FabricSettings settings = FabricParameters.read(model, parameters, schedule.ranks(), tooling);
        FatTree tree = settings.tree();
        if (schedule.ranks() > tree.hosts()) {
            throw new InputException(schedule.name() + " has " + schedule.ranks() + " ranks, but the topology has only "
                    + tree.hosts() + " hosts");
        }
        FabricReplay replay = new FabricReplay(schedule, mostSearched, placement(parameters, tree), tree.hosts());
        Fabric fabric = new Fabric(
                model,
                settings,
                new Routes(tree, List.of()),
                replay,
                tooling.detailsListener().isPresent());
        Diagnostics.warnOfRepeatedLabels(schedule, model);
        FabricOutputs.declare(model, fabric, tooling, result -> {
            if (!result.cutShort()) {
                Diagnostics.checkFinished(
                        schedule, () -> Stream.of(replay.ranks).map(FabricRank::state), Long.MAX_VALUE, model);
            }
            return Stream.of(replay.ranks).mapToLong(FabricRank::finish).toArray();
        });
    }

    /** The host of each rank, and then the hosts left over. */
    private static int[] placement(Parameters parameters, FatTree tree) {
        int racks = tree.count(0);
        return switch (parameters.choice("placement", "packed", "spread", "random")) {
            case "packed" -> IntStream.range(0, tree.hosts()).toArray();
            case "spread" ->
                IntStream.range(0, tree.hosts())
                        .map(rank -> rank % racks * tree.span(0) + rank / racks)
                        .toArray();
            default -> Patterns.shuffled(tree.hosts(), parameters.ticks("shuffle", 1));
        };
    }

    int hostOf(int rank) {
        return hostOf[rank];
    }

    int rankOn(int host) {
        return rankOn[host];
    }

    @Override
    public Application on(int host) {
        return rankOn[host] == NO_RANK ? Application.IDLE : ranks[rankOn[host]];
    }

    @Override
    public Stream<Planned> planned() {
        return IntStream.range(0, ranks.length).boxed().flatMap(rank -> {
            Program program = schedule.program(rank);
            OperationGraph graph = program.graph();
            return graph.operations()
                    .filter(op -> graph.kind(op) == OperationGraph.SEND)
                    .mapToObj(op -> new Planned(hostOf[rank], op, hostOf[program.peer(op)], graph.size(op)));
        });
    }

    @Override
    public long id(int source, int flow) {
        return schedule.program(rankOn[source]).graph().tag(flow);
    }
}
