package dev.nudge.models.fabric.network;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Result;
import dev.nudge.engine.Engine;
import dev.nudge.engine.run.settings.Observer;
import dev.nudge.engine.run.settings.Settings;
import dev.nudge.models.fabric.FabricOutputs;
import dev.nudge.models.fabric.FabricParameters;
import dev.nudge.models.fabric.Tooling;
import dev.nudge.models.fabric.topology.FatTree;
import dev.nudge.models.fabric.topology.Routes;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Watches every packet of a crowded fabric, and checks the laws that no congestion may break. */
@Timeout(60)
class TransportTest {
    private static final int HOSTS = 16;
    private static final int FLOWS = 48;
    private static final int MTU = 1000;

    /** At 100 Gb/s. */
    private static final int PICOS_PER_BYTE = 80;

    /** Flow f goes from host f % 16 to one of three hosts. It keeps its own record of what is delivered. */
    private static final class Witness implements Workload, Workload.Application, Observer {
        final long[] bytes = new SplittableRandom(7).longs(FLOWS, 0, 150_000).toArray();
        final int[] receipts = new int[FLOWS];
        final int[] finishes = new int[FLOWS];
        final List<Map<Integer, Integer>> payloads = Stream.<Map<Integer, Integer>>generate(HashMap::new)
                .limit(FLOWS)
                .toList();
        final Map<List<Integer>, Long> lastArrival = new HashMap<>();
        final Map<List<Integer>, Integer> flowOfHandle = new HashMap<>();
        final Set<Integer> hostPes = new HashSet<>();
        int bareHeaders;
        int currentPe;

        Witness() {
            bytes[0] = 0;
            bytes[1] = 100 * (MTU - Header.BYTES);
        }

        @Override
        public Application on(int host) {
            return host < HOSTS ? this : IDLE;
        }

        @Override
        public long id(int source, int flow) {
            return flow;
        }

        @Override
        public void started(int pe, long now) {
            currentPe = pe;
        }

        @Override
        public void start(Host host) {
            hostPes.add(currentPe);
            for (int flow = host.number; flow < FLOWS; flow += HOSTS) {
                host.timer(flow / HOSTS * 60_000_000L, flow);
            }
        }

        @Override
        public void onSignal(Host host, long flow) {
            host.send((int) flow, (int) flow % 3 * 5, bytes[(int) flow]);
        }

        @Override
        public void onReceived(Host host, int source, int flow) {
            receipts[flow]++;
            assertThat(payloads.get(flow).values().stream()
                            .mapToLong(size -> size)
                            .sum())
                    .isEqualTo(bytes[flow]);
        }

        @Override
        public void onSent(Host host, int flow) {
            assertThat(receipts[flow]).isOne();
            finishes[flow]++;
        }

        @Override
        public void delivered(int pe, long now, Delivery delivery) {
            if (delivery.via() == null) {
                return;
            }
            Packet body = delivery.payload() instanceof Packet packet ? packet : null;
            long header = body == null ? (Long) delivery.payload() : body.header;
            int size = Header.has(header, Header.PRIORITY) ? Header.BYTES : Header.size(header, MTU);
            Long before = lastArrival.put(List.of(delivery.sender(), pe), now);
            if (before != null && now - before < (long) size * PICOS_PER_BYTE) {
                throw new AssertionError(
                        size + " bytes reached " + pe + " only " + (now - before) + " ps after others");
            }
            if (hostPes.contains(pe)) {
                reachedHost(header, body, size);
            }
        }

        private void reachedHost(long header, @Nullable Packet body, int size) {
            if (body != null && body.kind == Packet.ACK) {
                flowOfHandle.put(List.of(body.from, body.handle), body.flow);
                assertThat(body.arrivedBytes).isLessThan(bytes[body.flow] + 200 * Header.BYTES);
            } else if (!Header.has(header, Header.PRIORITY)) {
                bareHeaders += body == null ? 1 : 0;
                int flow = body != null
                        ? body.flow
                        : flowOfHandle.getOrDefault(List.of(Header.target(header), Header.handle(header)), -1);
                payloads.get(flow).put(body != null ? body.sequence : Header.sequence(header, 0), size - Header.BYTES);
            }
        }
    }

    /** In the last case the timeout is set for much faster links, so packets are sent again that were only late. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            trimmed       | congestion=sender cwnd=8 queue=12
            trimmed       | congestion=dctcp balancing=bitmap queue=10 paths=5
            trimmed       | congestion=receiver balancing=oblivious
            dropped       | congestion=sender trim=false queue=6 balancing=reps cwnd=8
            dropped       | congestion=receiver trim=false queue=2
            trimmed       | congestion=dctcp queue=1 cwnd=4 failed=4
            retransmitted | congestion=dctcp gbps=10000 queue=4000 ecn=4000:4000 cwnd=200 topology=examples/fabric/leaf-spine.topo
            """)
    void everyByteArrivesOnceAndNoLinkExceedsItsRate(String mishap, String parameters) {
        Witness witness = new Witness();
        Settings settings =
                Settings.DEFAULTS.withWorkers(1).withObserver(witness).withParameter("mtu", "" + MTU);
        for (String assignment : parameters.split(" ", -1)) {
            settings = settings.withParameter(assignment.replaceAll("=.*", ""), assignment.replaceAll(".*=", ""));
        }
        Result result = Engine.run(
                (model, given) -> {
                    FabricSettings fabric = FabricParameters.read(model, given, HOSTS, Tooling.PLAIN);
                    Routes routes = new Routes(fabric.tree(), List.of());
                    FabricOutputs.declare(
                            model, new Fabric(model, fabric, routes, witness, false), Tooling.PLAIN, _ -> new long[0]);
                },
                settings);
        assertThat(witness.receipts).containsOnly(1);
        assertThat(witness.finishes).containsOnly(1);
        assertThat((Long) result.outputs().get(mishap)).isPositive();
        assertThat(result.outputs().get("packets"))
                .isEqualTo(witness.payloads.stream().mapToLong(Map::size).sum());
        assertThat(witness.bareHeaders > 0).isEqualTo(!parameters.contains("receiver"));
    }

    @Test
    void aBareHeaderKeepsItsFieldsAndItsSequenceNumberWraps() {
        long header = Header.of(FatTree.MOST_HOSTS - 1, Header.ENTROPIES + 5, Header.WANTS_ACK, 65_536);
        assertThat(Header.size(header, MTU)).isEqualTo(65_536);
        long bare = Header.withoutBody(header, Header.HANDLES - 1, 1_000_000);
        assertThat(List.of(Header.target(bare), Header.entropy(bare), Header.handle(bare), Header.size(bare, MTU)))
                .containsExactly(FatTree.MOST_HOSTS - 1, 5, Header.HANDLES - 1, MTU);
        assertThat(Header.sequence(bare, 1_000_000)).isEqualTo(1_000_000);
        assertThat(Header.sequence(bare, 1_000_001 - Header.SEQUENCES)).isEqualTo(1_000_000);
        assertThat(Header.withBody(bare, 65_536)).isEqualTo(header);
    }
}
