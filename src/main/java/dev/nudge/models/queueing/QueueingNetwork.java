package dev.nudge.models.queueing;

import dev.nudge.Model;
import dev.nudge.Parameters;
import dev.nudge.Scenario;
import dev.nudge.models.queueing.data.DataFiles;
import dev.nudge.models.queueing.document.Node;
import dev.nudge.models.queueing.document.NodeReader;
import dev.nudge.models.queueing.document.Overrides;
import dev.nudge.models.queueing.fifo.FifoNetwork;
import dev.nudge.models.queueing.fifo.Lookahead;
import dev.nudge.models.queueing.general.GeneralNetwork;
import dev.nudge.models.queueing.spec.NetworkFile;
import dev.nudge.text.Keywords;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A queueing network, read once and run any number of times. Any value in it can be set by its path. */
public final class QueueingNetwork implements Scenario {
    private static final String LOOKAHEAD = "lookahead";

    private final Node root;
    private final Path source;
    private final boolean measuresLookahead;
    private final DataFiles data;

    private QueueingNetwork(Node root, Path source, boolean measuresLookahead) {
        this.root = root;
        this.source = source;
        this.measuresLookahead = measuresLookahead;
        this.data = new DataFiles(source);
    }

    /** Reads a YAML or JSON file. */
    public static QueueingNetwork load(Path file) {
        return new QueueingNetwork(NodeReader.read(file), file, false);
    }

    /** A network given as YAML, with the counters {@code span}, {@code customer} and {@code promise} of its lookahead. */
    public static QueueingNetwork measuringLookahead(String yaml) {
        return new QueueingNetwork(NodeReader.readYaml(yaml, line -> "line " + line), Path.of("network"), true);
    }

    /** The file itself, and the files of samples and logs that the builds so far have read. */
    public List<Path> files() {
        return Stream.concat(Stream.of(source), data.paths()).toList();
    }

    /** The stations and routes under some settings, as plain values for a report's diagram; none if there are too many. */
    public List<Map<String, Object>> diagram(Map<String, String> settings) {
        return Diagram.of(file(settings));
    }

    @Override
    public void build(Model model, Parameters parameters) {
        Lookahead lookahead = Keywords.parse(
                "parameter \"lookahead\"",
                parameters.text(LOOKAHEAD, Keywords.of(Lookahead.PRESAMPLING)),
                Lookahead.values());
        Map<String, String> settings = new LinkedHashMap<>();
        parameters.given().stream()
                .filter(path -> !path.equals(LOOKAHEAD))
                .forEach(path -> settings.put(path, parameters.text(path, "")));
        NetworkFile file = file(settings);
        file.warnings().forEach(model::warn);
        model.unit(file.unit(), file.tick().perUnit());
        model.until(file.until());
        if (file.plain()) {
            FifoNetwork.build(model, file, lookahead, measuresLookahead);
        } else {
            GeneralNetwork.build(model, file);
        }
        LogOutputs.declare(model, file);
    }

    private NetworkFile file(Map<String, String> settings) {
        Node changed = root;
        for (Map.Entry<String, String> setting : settings.entrySet()) {
            if (!setting.getKey().equals(LOOKAHEAD)) {
                changed = Overrides.apply(changed, setting.getKey(), setting.getValue());
            }
        }
        return NetworkFile.of(changed, data);
    }
}
