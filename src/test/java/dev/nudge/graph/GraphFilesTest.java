package dev.nudge.graph;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nudge.Model;
import dev.nudge.Simulation;
import dev.nudge.Topology;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Graphs as other programs save them. An edge without a latency gets 9. */
class GraphFilesTest {
    /** Each edge once, as {@code a-b:5}, and the run's warnings. */
    record Read(String edges, List<String> warnings) {}

    @TempDir
    Path folder;

    static Read read(Function<Model, Topology<Long>> reader) {
        List<String> edges = new ArrayList<>();
        List<String> warnings = Simulation.of((model, _) -> {
                    Topology<Long> graph = reader.apply(model);
                    graph.group().<Long>handler((_, _) -> {});
                    edges.clear();
                    for (int node = 0; node < graph.group().size(); node++) {
                        for (String port : graph.ports(node)) {
                            if (graph.neighbour(node, port) > node) {
                                edges.add(graph.node(node) + "-" + port + ":"
                                        + graph.out(node, port).latency());
                            }
                        }
                    }
                })
                .run()
                .warnings();
        return new Read(String.join(" ", edges), warnings);
    }

    private Read read(String text, Charset charset) throws IOException {
        Path file = Files.write(
                folder.resolve("g"), text.replace('~', '\n').replace('→', '\t').getBytes(charset));
        return read(model -> Topology.read(model, "node", file, 9));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            src,dst,capacity_mbps~p,q,400                                  | p-q:9         |
            `# from to bandwidth~p q 400`                                  | p-q:9         |
            from,to,lanes~p,q,400                                          | p-q:9         | "lanes"
            from,to,length~p,q,400                                         | p-q:400       | "length"
            source,target,weight~p,q,400                                   | p-q:400       | "weight"
            source,target,bw,Delay (ms)~p,q,400,3                          | p-q:3         | "Delay (ms)"
            Source,Target,Type,Id,Weight~p,q,Directed,0,2.0                | p-q:9         | "Weight"
            source,target,min_delay,max_delay~p,q,1,2                      | p-q:9         | "min_delay" or "max_delay"
            source,target,latency,delay~p,q,1,2                            | p-q:1         | not read from "delay"
            user_1,user_2~4,5~5,6                                          | 4-5:9 5-6:9   |
            u v~4 5~5 6                                                    | 4-5:9 5-6:9   |
            city1;city2~p;q~q;r                                            | p-q:9 q-r:9   |
            here,there,latency~p,q,3                                       | p-q:3         |
            Roads~Ends,,Values~source,target,latency~p,q,3                 | p-q:3         |
            node1 node2~node2 node3                                        | node1-node2:9 node2-node3:9 |
            fan,star~p,q~q,r                                               | fan-star:9 p-q:9 q-r:9 | if it is a header
            p q {'weight': 2, 'latency': 3}~q r {}                         | p-q:3 q-r:9   |
            p,q,{'kind': 'x, y', 'delay': np.int64(3)}~q,r,{'delay': 4.0}  | p-q:3 q-r:4   |
            p q {'weight': 2}                                              | p-q:9         | "weight"
            New York→Boston~Boston→Salem                                   | New York-Boston:9 Boston-Salem:9 |
            source,target~"p, ""x"" y",q                                   | p, "x" y-q:9  |
            Oslo Moss~OSLO Moss                                            | Oslo-Moss:9 Moss-OSLO:9 | are two nodes
            """)
    void anEdgeListIsReadOrItsDoubtIsNamed(String text, String edges, String warning) throws IOException {
        assertReads(read(text, UTF_8), edges, warning);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            for='graph' attr.name='latency' | p-q:9 |
            for='node' attr.name='latency'  | p-q:9 |
            for='edge' attr.name='delay'    | p-q:4 |
            attr.name='Latency'             | p-q:4 |
            for='edge' attr.name='cost'     | p-q:9 | "cost"
            """)
    void onlyAnEdgesKeyGivesItsLatency(String key, String edges, String warning) throws IOException {
        String text = "<graphml><key id='k' " + key + "><default>4</default></key>"
                + "<graph><node id='p'/><node id='q'/><edge source='p' target='q'/></graph></graphml>";
        assertReads(read(text, UTF_8), edges, warning);
    }

    @ParameterizedTest
    @CsvSource({
        "windows-1252, Tromsø, Besançon",
        "windows-1250, Łódź, Gdańsk",
        "windows-1251, Тверь, Нижний Новгород",
        "IBM850, München, Köln",
        "GBK, 上海, 杭州",
        "windows-31j, 札幌, さいたま"
    })
    void namesInACodePageAreReadAndTheGuessIsNamed(String codePage, String one, String other) throws IOException {
        Read read = read("source,target~%s,%s~%<s,x".formatted(one, other), Charset.forName(codePage));
        assertReads(read, "%s-%s:9 %<s-x:9".formatted(one, other), codePage);
    }

    @Test
    void graphMlNamesItsOwnEncoding() throws IOException {
        String text = "<?xml version='1.0' encoding='ISO-8859-2'?><graphml><node id='Plzeň'/><node id='Brno'/>"
                + "<edge source='Plzeň' target='Brno'/></graphml>";
        assertReads(read(text, Charset.forName("ISO-8859-2")), "Plzeň-Brno:9", null);
    }

    private static void assertReads(Read read, String edges, String warning) {
        assertThat(read.edges()).isEqualTo(edges);
        assertThat(read.warnings()).hasSize(warning == null ? 0 : 1).allMatch(each -> each.contains(warning));
    }
}
