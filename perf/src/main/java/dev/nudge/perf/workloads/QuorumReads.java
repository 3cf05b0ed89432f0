package dev.nudge.perf.workloads;

import dev.nudge.Group;
import dev.nudge.Message;
import dev.nudge.Metric;
import dev.nudge.Model;
import dev.nudge.Network;
import dev.nudge.Parameters;
import dev.nudge.ProcessContext;
import dev.nudge.Scenario;
import java.util.Optional;

/**
 * Clients that ask five stores and wait for three answers or a timeout, all as blocking processes on one network. Few
 * events fall within a lookahead, so nearly each costs a context switch. A tick is 1 µs.
 */
public final class QuorumReads implements Scenario {
    private static final int CLIENTS = 300;
    private static final int STORES = 700;

    private record Read(long began) {}

    @Override
    public void build(Model model, Parameters parameters) {
        Group nodes = model.group("node", CLIENTS + STORES);
        Network<Read> network = model.network(nodes, 80);
        Metric latency = model.histogram("latency");
        model.until(8_000_000);
        nodes.server(store -> {
            while (true) {
                Message<Read> request = store.receive(network);
                store.hold((long) store.random().exponential(600));
                store.send(network, request.sender(), request.payload());
            }
        });
        for (int client = 0; client < CLIENTS; client++) {
            nodes.get(client).process(pe -> {
                while (true) {
                    pe.hold((long) pe.random().exponential(3000));
                    pe.record(latency, read(pe, network));
                }
            });
        }
    }

    private static long read(ProcessContext pe, Network<Read> network) {
        Read read = new Read(pe.now());
        for (int replica = 0; replica < 5; replica++) {
            pe.send(network, CLIENTS + pe.random().nextInt(STORES), read);
        }
        for (int answers = 0; answers < 3; ) {
            Optional<Message<Read>> answer = pe.receive(network, read.began + 5000 - pe.now());
            if (answer.isEmpty()) {
                break;
            }
            answers += answer.get().payload().equals(read) ? 1 : 0;
        }
        return pe.now() - read.began;
    }
}
