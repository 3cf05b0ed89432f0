package dev.nudge.models.fabric.traffic;

import dev.nudge.Context;
import dev.nudge.models.fabric.network.Fabric;
import dev.nudge.models.fabric.network.Host;
import dev.nudge.models.fabric.network.Workload;
import dev.nudge.models.fabric.traffic.Matrix.Connection;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One run of a matrix. A flow's number is its index, and each element of the arrays is written by one PE alone. */
public final class MatrixWorkload implements Workload {
    private final List<Connection> connections;
    private final Triggers triggers;
    private final double picosPerStartUnit;

    /** By host, the flows that start at a set time. */
    private final Map<Integer, List<Integer>> timed;

    private final long[] finish;
    private final boolean[] announced;

    /** A signal is either a flow whose time has come, or this plus a listener whose trigger has been activated. */
    private final int firstListenerSignal;

    public MatrixWorkload(Matrix matrix, double picosPerStartUnit) {
        matrix.requireStartsInRange(picosPerStartUnit);
        this.picosPerStartUnit = picosPerStartUnit;
        connections = matrix.connections();
        triggers = new Triggers(matrix);
        timed = IntStream.range(0, connections.size())
                .filter(flow -> connections.get(flow).trigger() == Matrix.NONE)
                .boxed()
                .collect(Collectors.groupingBy(flow -> connections.get(flow).source()));
        finish = new long[connections.size()];
        Arrays.fill(finish, -1);
        announced = new boolean[connections.size()];
        firstListenerSignal = connections.size();
    }

    /** By flow, or -1 for one that has not finished. */
    public long[] finishTimes() {
        return finish.clone();
    }

    @Override
    public Stream<Planned> planned() {
        return IntStream.range(0, connections.size()).mapToObj(flow -> {
            Connection connection = connections.get(flow);
            return new Planned(connection.source(), flow, connection.target(), connection.bytes());
        });
    }

    @Override
    public long id(int source, int flow) {
        return connections.get(flow).id();
    }

    @Override
    public void beforeSent(Fabric fabric, Context pe, int flow, long delay) {
        if (!announced[flow]) {
            announced[flow] = true;
            triggers.forEachListener(
                    connections.get(flow).onSent(),
                    listener -> fabric.signal(pe, triggers.hostOf(listener), firstListenerSignal + listener, delay));
        }
    }

    @Override
    public Application on(int number) {
        return new Application() {
            @Override
            public void start(Host host) {
                for (int flow : timed.getOrDefault(number, List.of())) {
                    host.timer(Math.round(connections.get(flow).start() * picosPerStartUnit), flow);
                }
            }

            @Override
            public void onSignal(Host host, long value) {
                if (value < firstListenerSignal) {
                    send(host, (int) value);
                } else {
                    triggers.activate((int) value - firstListenerSignal, flow -> send(host, flow));
                }
            }

            @Override
            public void onSent(Host host, int flow) {
                finish[flow] = host.now();
            }

            @Override
            public void onReceived(Host host, int source, int flow) {
                triggers.forEachListener(
                        connections.get(flow).onReceived(),
                        listener -> host.signal(triggers.hostOf(listener), firstListenerSignal + listener));
            }
        };
    }

    private void send(Host host, int flow) {
        host.send(flow, connections.get(flow).target(), connections.get(flow).bytes());
    }
}
