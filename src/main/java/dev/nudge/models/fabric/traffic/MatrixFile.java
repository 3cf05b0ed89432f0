package dev.nudge.models.fabric.traffic;

import dev.nudge.InputException;
import dev.nudge.models.fabric.network.FabricSettings;
import dev.nudge.models.fabric.network.Workload;
import dev.nudge.models.fabric.topology.FatTree;
import dev.nudge.models.fabric.topology.Line;
import dev.nudge.models.fabric.traffic.Matrix.Connection;
import dev.nudge.models.fabric.traffic.Matrix.Failure;
import dev.nudge.models.fabric.traffic.Matrix.Trigger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.agrona.collections.Long2LongHashMap;
import org.jspecify.annotations.Nullable;

/** Reads one of htsim's connection matrices ({@code .cm}, {@code .tm}). */
public final class MatrixFile {
    private static final int MOST_FILE_BYTES = 512 << 20;

    /** A second, in microseconds. No packet simulation idles that long, so such a start was meant as picoseconds. */
    private static final double SUSPECT_START = 1e6;

    private static final List<String> STATEMENTS =
            List.of("Nodes", "Connections", "Triggers", "Failures", "trigger", "failure");
    private static final List<String> FLOW_WORDS =
            List.of("id", "size", "start", "trigger", "send_done_trigger", "recv_done_trigger", "prio");
    private static final List<String> TRIGGER_WORDS = List.of("id", "oneshot", "multishot", "barrier", "count");
    private static final List<String> FAILURE_WORDS = List.of("switch_type", "switch_id", "link_id");

    private record Count(Line line, int value) {}

    /** A trigger's index, the line that first names it, and its declaration once that is read. */
    private static final class Mention {
        final int index;
        final int line;

        @Nullable
        Trigger trigger;

        int declaredOn;

        Mention(int index, int line) {
            this.index = index;
            this.line = line;
        }
    }

    private final Path file;
    private final Map<String, Count> counts = new HashMap<>();
    private final List<Connection> connections = new ArrayList<>();
    private final Long2LongHashMap lineOfId = new Long2LongHashMap(0);
    private final Map<Long, Mention> mentions = new LinkedHashMap<>();
    private final List<Failure> failures = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    private MatrixFile(Path file) {
        this.file = file;
    }

    public static Matrix read(Path file) {
        MatrixFile reader = new MatrixFile(file);
        Line.forEach(file, MOST_FILE_BYTES, reader::accept);
        return reader.matrix();
    }

    private void accept(Line line) {
        String word = line.word("a statement");
        switch (word) {
            case "nodes" -> count(line, "Nodes", 1, FatTree.MOST_HOSTS);
            case "connections" -> count(line, "Connections", 0, Matrix.MOST_CONNECTIONS);
            case "triggers" -> count(line, "Triggers", 0, Matrix.MOST_CONNECTIONS);
            case "failures" -> count(line, "Failures", 0, Matrix.MOST_CONNECTIONS);
            case "trigger" -> trigger(line);
            case "failure" -> failure(line);
            default -> {
                if (!line.hasMore() || !line.word("->").equals("->")) {
                    throw Character.isDigit(word.charAt(0))
                            ? line.error("a flow starts with SOURCE->TARGET, as in 0->13")
                            : line.unknown(word, STATEMENTS);
                }
                connections.add(connection(line, word));
            }
        }
    }

    private void count(Line line, String name, int least, int most) {
        Count earlier = counts.put(name, new Count(line, (int) line.whole(name, least, most)));
        line.requireEnd();
        if (earlier != null) {
            throw line.error(name + " is already given on line " + earlier.line.number());
        }
    }

    private Connection connection(Line line, String from) {
        Count nodes = counts.get("Nodes");
        if (nodes == null) {
            throw line.error("Nodes must come before the first flow");
        }
        String ofHosts = " host, of " + nodes.value + " numbered from 0,";
        int source = (int) line.whole("the source" + ofHosts, from, 0, nodes.value - 1);
        int target = (int) line.whole("the target" + ofHosts, 0, nodes.value - 1);
        long id = connections.size() + 1L;
        long bytes = -1;
        double start = -1;
        int trigger = Matrix.NONE;
        int onSent = Matrix.NONE;
        int onReceived = Matrix.NONE;
        Set<String> seen = new HashSet<>();
        while (line.hasMore()) {
            String word = attribute(line, seen);
            switch (word) {
                case "id" -> id = flowId(line);
                case "size" -> bytes = line.bytes(word, Matrix.MOST_BYTES);
                case "start" -> start = start(line);
                case "trigger" -> trigger = mention(line, word).index;
                case "send_done_trigger" -> onSent = mention(line, word).index;
                case "recv_done_trigger" -> onReceived = mention(line, word).index;
                case "prio" -> line.whole(word, Integer.MIN_VALUE, Integer.MAX_VALUE);
                case "msg" -> throw line.error("several messages on one connection (msg) are not modelled");
                default -> throw line.unknown(word, FLOW_WORDS);
            }
        }
        if (bytes < 0) {
            throw line.error("the flow has no size");
        }
        if ((start < 0) == (trigger == Matrix.NONE)) {
            throw line.error(
                    "a flow needs either a start or a trigger, and this has " + (start < 0 ? "neither" : "both"));
        }
        return new Connection(
                id,
                line.number(),
                source,
                target,
                bytes == 0 ? Workload.ENDLESS : bytes,
                start,
                trigger,
                onSent,
                onReceived);
    }

    private long flowId(Line line) {
        long id = line.whole("id", 1, Long.MAX_VALUE);
        long earlier = lineOfId.put(id, line.number());
        if (earlier != 0) {
            throw line.error("id " + id + " is already used on line " + earlier);
        }
        return id;
    }

    private double start(Line line) {
        double start = line.decimal("start", 0, (double) FabricSettings.LATEST_START);
        if (start >= SUSPECT_START && warnings.isEmpty()) {
            warnings.add(file + ":" + line.number() + ": start " + Line.plain(start) + " is read as microseconds, as"
                    + " the Ultra Ethernet htsim reads it. If it is in picoseconds, as other versions of htsim have it,"
                    + " --set startUnit=ps; if not, --set startUnit=us");
        }
        return start;
    }

    private Mention mention(Line line, String what) {
        return mention(line, line.whole(what, 1, Long.MAX_VALUE));
    }

    private Mention mention(Line line, long id) {
        return mentions.computeIfAbsent(id, _ -> new Mention(mentions.size(), line.number()));
    }

    private void trigger(Line line) {
        long id = 0;
        int count = 0;
        List<String> types = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        while (line.hasMore()) {
            String word = attribute(line, seen);
            switch (word) {
                case "id" -> id = line.whole(word, 1, Long.MAX_VALUE);
                case "count" -> count = (int) line.whole(word, 1, Integer.MAX_VALUE);
                case "oneshot", "multishot", "barrier" -> types.add(word);
                default -> throw line.unknown(word, TRIGGER_WORDS);
            }
        }
        if (id == 0 || types.size() != 1) {
            throw line.error("a trigger needs an id and one of oneshot, multishot and barrier");
        }
        boolean barrier = types.contains("barrier");
        if (barrier && count == 0) {
            throw line.error("a barrier needs a count");
        }
        Mention mention = mention(line, id);
        if (mention.trigger != null) {
            throw line.error("trigger " + id + " is already declared on line " + mention.declaredOn);
        }
        mention.trigger = new Trigger(id, types.contains("multishot"), barrier ? count : 1);
        mention.declaredOn = line.number();
    }

    private void failure(Line line) {
        int tier = 0;
        int index = 0;
        int link = 0;
        Set<String> seen = new HashSet<>();
        while (line.hasMore()) {
            String word = attribute(line, seen);
            switch (word) {
                case "switch_type" -> tier = FatTree.TIER_NAMES.indexOf(line.word(word));
                case "switch_id" -> index = (int) line.whole(word, 0, Integer.MAX_VALUE);
                case "link_id" -> link = (int) line.whole(word, 0, Integer.MAX_VALUE);
                default -> throw line.unknown(word, FAILURE_WORDS);
            }
        }
        if (tier < 0 || seen.size() < FAILURE_WORDS.size()) {
            throw line.error("a failure needs a switch_type (TOR, AGG or CORE), a switch_id and a link_id");
        }
        failures.add(new Failure(line.number(), tier, index, link));
    }

    private static String attribute(Line line, Set<String> seen) {
        String word = line.word("a word");
        if (!seen.add(word)) {
            throw line.error(word + " is given twice");
        }
        return word;
    }

    private Matrix matrix() {
        Count nodes = counts.get("Nodes");
        if (nodes == null) {
            throw new InputException(file + ":1: Nodes is missing, with which a connection matrix starts");
        }
        requireCount("Connections", connections.size(), nodes);
        requireCount("Failures", failures.size(), nodes);
        List<Trigger> triggers = new ArrayList<>();
        mentions.forEach((id, mention) -> {
            if (mention.trigger == null) {
                throw new InputException(file + ":" + mention.line + ": trigger " + id + " is never declared");
            }
            triggers.add(mention.trigger);
        });
        requireCount("Triggers", triggers.size(), nodes);
        return new Matrix(file.toString(), nodes.value, nodes.line.number(), connections, triggers, failures, warnings);
    }

    private void requireCount(String name, int found, Count nodes) {
        Count stated = counts.get(name);
        if (stated == null && found > 0) {
            throw nodes.line.error("the header lacks \"" + name + " " + found + "\"");
        }
        if (stated != null && stated.value != found) {
            throw stated.line.error(name + " is " + stated.value + ", but the file has " + found);
        }
    }
}
