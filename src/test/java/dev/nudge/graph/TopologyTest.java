package dev.nudge.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nudge.Group;
import dev.nudge.InputException;
import dev.nudge.ModelException;
import dev.nudge.Network;
import dev.nudge.Pe;
import dev.nudge.Result;
import dev.nudge.Topology;
import dev.nudge.engine.spec.ModelSpec;
import dev.nudge.proof.Ways;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TopologyTest {
    private static final String GRAPH_ML = """
            <?xml version="1.0" encoding="UTF-8"?>
            <graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="urn:drawing">
              <key id="d0" for="edge" attr.name="latency" attr.type="double"/>
              <key id="d1" for="edge" attr.name="colour"><default>red</default></key>
              <graph edgedefault="undirected">
                <edge source="a" target="b"><data key="d0">5.0</data><data key="d1">blue</data></edge>
                <node id="a"><data key="d2"><y:node id="shadow"/></data></node><node id="b"/><node id="c"/>
                <edge source="b" target="c"/>
              </graph>
            </graphml>
            """;

    @TempDir
    Path folder;

    /** Each node's ports, with their latencies. */
    private String read(String text) throws IOException {
        Topology<Long> graph = Topology.read(new ModelSpec(), "node", Files.writeString(folder.resolve("g"), text), 9);
        return IntStream.range(0, graph.group().size())
                .mapToObj(index -> graph.node(index)
                        + graph.ports(index).stream()
                                .map(port -> port + ":" + graph.out(index, port).latency())
                                .toList())
                .collect(Collectors.joining(" "));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                GRAPH_ML,
                "a b 5\nb c",
                "# roads\n\na  b\t5 # short\r\nb c {}\nb a 7\nc c 1\n",
                "\uFEFFSource,Target,Latency\n\"a\",\"b\",5\nb, c,\n,,\n",
                "Latency,Kind,Source,Target\n5,road,a,b\n,rail,b,c",
                "from;to;ticks\na;b;5e0\nb;c;9"
            })
    void everyFormOfOneGraphReadsAlike(String text) throws IOException {
        assertThat(read(text)).isEqualTo("a[b:5] b[a:5, c:9] c[b:9]");
    }

    @Test
    void numberedNodesAreIndexedInOrderAndMayBeCountedFirst() throws IOException {
        assertThat(read("3 2\n10 2 1\n2 0 4")).isEqualTo("0[2:4] 2[10:1, 0:4] 10[2:1]");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "a b~c|g:2: an edge is two nodes",
                "a b 1~b c fast|g:2: the latency in ticks must be a number",
                "a,b,#N/A|g:1: the latency in ticks must be a number",
                "target,latency~b,5|g:1: a heading must name the columns source and target",
                "a b -1|g:1: the latency in ticks must be at least 0",
                "7 8~0 1 5|g:1: this line alone has no latency",
                "# nothing|has no nodes",
                "<graphml>~<edge source='a' target='b'/></graphml>|g:2: the edge ends at \"a\"",
                "<graphml>~<node/></graphml>|g:2: <node> lacks the attribute \"id\"",
                "<graphml>~<node id='a'>~</graphml>|g:3: ",
                "<!DOCTYPE g [<!ENTITY e 'x'>]>~<graphml><node id='&e;'/></graphml>|g:2: "
            })
    void aBadFileIsRefusedWithItsLine(String text, String message) {
        assertThatThrownBy(() -> read(text.replace('~', '\n')))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void anyGraphCanBeJoinedInCode() {
        Result result = Ways.agreed((model, _) -> {
            Group star = model.group("star", 3);
            Topology<Long> graph = Topology.<Long>of(model, star).join(0, 1, 4).join(2, 0, 6);
            long[] heard = new long[3];
            star.process(pe -> {
                graph.ports(pe.index()).forEach(port -> pe.send(graph.out(pe.index(), port), (long) pe.index()));
                for (String port : graph.ports(pe.index())) {
                    assertThat(pe.readLong(graph.in(pe.index(), port))).isEqualTo(graph.neighbour(pe.index(), port));
                    assertThat(graph.portOf(graph.in(pe.index(), port))).isEqualTo(port);
                }
                heard[pe.index()] = pe.now();
            });
            model.output("heard", _ -> heard);
            assertThatThrownBy(() -> graph.join(1, 0, 1)).hasMessage("star[1] is joined twice to star[0]");
        });
        assertThat(result.outputs()).containsEntry("heard", List.of(6L, 4L, 6L));
    }

    @Test
    void aNetworkAcrossGroupsLeavesOutThePesDeclaredBetweenThem() {
        Ways.fails(
                (model, _) -> {
                    Group clients = model.group("client", 2);
                    Pe outsider = model.pe("outsider");
                    Group servers = model.group("server", 2);
                    Network<Long> network = model.network(List.of(servers, clients), 1);
                    assertThat(network.address(clients.get(1))).isEqualTo(3);
                    network.members().handler((_, _) -> {});
                    outsider.process(pe -> pe.send(network, 0, 1L));
                },
                ModelException.class,
                "the network of \"server, client\", which it is not a member of");
    }
}
