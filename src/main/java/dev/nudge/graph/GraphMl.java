package dev.nudge.graph;

import dev.nudge.text.InputFile;
import dev.nudge.text.Xml;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Reads GraphML: the ids of its nodes, its edges, and their attributes. Nested graphs are flattened. */
final class GraphMl {
    private static final String NAMESPACE = "http://graphml.graphdrawing.org/xmlns";

    private record Edge(int line, String source, String target, Map<String, String> attributes) {}

    private final GraphBuilder graph;
    private final List<Edge> edges = new ArrayList<>();

    /** The names of the keys that edges may have, by their ids. */
    private final Map<String, String> names = new LinkedHashMap<>();

    private final Map<String, String> defaults = new HashMap<>();

    /** The name of the key that is being declared; empty if it is not for edges. */
    private String key = "";

    private boolean inEdge;

    GraphMl(GraphBuilder graph) {
        this.graph = graph;
    }

    void read(InputFile file) throws IOException {
        try (Reader text = file.text()) {
            parse(Xml.open(text));
        } catch (XMLStreamException malformed) {
            throw Xml.error(file.path(), malformed);
        }
        graph.declare(names.values(), false);
        for (Edge edge : edges) {
            for (String end : List.of(edge.source, edge.target)) {
                if (!graph.hasNode(end)) {
                    throw graph.error(edge.line, "the edge ends at \"" + end + "\", but no node has that id");
                }
            }
            defaults.forEach(edge.attributes::putIfAbsent);
            graph.addEdge(edge.line, edge.source, edge.target, edge.attributes);
        }
    }

    private void parse(XMLStreamReader xml) throws XMLStreamException {
        while (xml.hasNext()) {
            int event = xml.next();
            if (event == XMLStreamConstants.START_ELEMENT && isGraphMl(xml)) {
                start(xml, xml.getLocation().getLineNumber());
            } else if (event == XMLStreamConstants.END_ELEMENT && isGraphMl(xml)) {
                inEdge &= !xml.getLocalName().equals("edge");
            }
        }
    }

    private void start(XMLStreamReader xml, int line) throws XMLStreamException {
        switch (xml.getLocalName()) {
            case "key" -> {
                String domain = xml.getAttributeValue(null, "for");
                String name = xml.getAttributeValue(null, "attr.name");
                // Drawing programs' keys have a type of their own and no name. In files written by hand, the id is the
                // name.
                name = name == null && xml.getAttributeValue(null, "yfiles.type") == null
                        ? attribute(xml, "id", line)
                        : name;
                key = name != null && (domain == null || domain.strip().matches("(?i)edge|all")) ? name.strip() : "";
                if (!key.isEmpty()) {
                    names.put(attribute(xml, "id", line), key);
                }
            }
            case "default" -> {
                if (!key.isEmpty()) {
                    defaults.put(key, text(xml));
                }
            }
            case "node" -> {
                String id = attribute(xml, "id", line);
                if (!graph.addNode(id)) {
                    throw graph.error(line, "two nodes have the id \"" + id + "\"");
                }
            }
            case "edge" -> {
                edges.add(new Edge(
                        line, attribute(xml, "source", line), attribute(xml, "target", line), new HashMap<>()));
                inEdge = true;
            }
            case "data" -> {
                String name = inEdge ? names.get(attribute(xml, "key", line)) : null;
                String value = name == null ? "" : text(xml);
                if (name != null && !value.isEmpty()) {
                    edges.getLast().attributes.put(name, value);
                }
            }
            case "hyperedge" -> throw graph.error(line, "a link has two ends, so a hyperedge cannot be one");
            default -> {}
        }
    }

    /** The text in an element, with that of any elements within it. */
    private static String text(XMLStreamReader xml) throws XMLStreamException {
        StringBuilder text = new StringBuilder();
        for (int depth = 1; depth > 0; ) {
            switch (xml.next()) {
                case XMLStreamConstants.START_ELEMENT -> depth++;
                case XMLStreamConstants.END_ELEMENT -> depth--;
                case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA -> text.append(xml.getText());
                default -> {}
            }
        }
        return text.toString().strip();
    }

    /** Drawing programs add elements of their own, in other namespaces. */
    private static boolean isGraphMl(XMLStreamReader xml) {
        String namespace = xml.getNamespaceURI();
        return namespace == null || namespace.isEmpty() || namespace.startsWith(NAMESPACE);
    }

    private String attribute(XMLStreamReader xml, String name, int line) {
        String value = xml.getAttributeValue(null, name);
        if (value == null) {
            throw graph.error(line, "<" + xml.getLocalName() + "> lacks the attribute \"" + name + "\"");
        }
        return value.strip();
    }
}
