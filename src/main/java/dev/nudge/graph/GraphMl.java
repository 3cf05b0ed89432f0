package dev.nudge.graph;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Reads GraphML: the ids of its nodes, its edges, and their attribute {@code latency}. Nested graphs are flattened. */
final class GraphMl {
    private static final String NAMESPACE = "http://graphml.graphdrawing.org/xmlns";

    private static final class Edge {
        final int line;
        final String source;
        final String target;
        String latency = "";

        Edge(int line, String source, String target) {
            this.line = line;
            this.source = source;
            this.target = target;
        }
    }

    private final GraphBuilder graph;
    private final List<Edge> edges = new ArrayList<>();
    private final Set<String> latencyKeys = new HashSet<>();
    private String defaultLatency = "";
    private boolean inLatencyKey;
    private boolean inEdge;

    GraphMl(GraphBuilder graph) {
        this.graph = graph;
    }

    void read(String text) {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        // A DTD could name other files or hosts, and could expand without limit.
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        try {
            parse(factory.createXMLStreamReader(new StringReader(text.stripLeading())));
        } catch (XMLStreamException malformed) {
            String cause = String.valueOf(malformed.getMessage()).replaceFirst("(?s).*Message: ", "");
            throw graph.error(
                    malformed.getLocation() == null
                            ? 1
                            : malformed.getLocation().getLineNumber(),
                    cause);
        }
        for (Edge edge : edges) {
            for (String end : List.of(edge.source, edge.target)) {
                if (!graph.hasNode(end)) {
                    throw graph.error(edge.line, "the edge ends at \"" + end + "\", but no node has that id");
                }
            }
            graph.addEdge(edge.line, edge.source, edge.target, edge.latency.isBlank() ? defaultLatency : edge.latency);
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
                inLatencyKey = "latency".equalsIgnoreCase(xml.getAttributeValue(null, "attr.name"))
                        && !"node".equals(xml.getAttributeValue(null, "for"));
                if (inLatencyKey) {
                    latencyKeys.add(attribute(xml, "id", line));
                }
            }
            case "default" -> defaultLatency = inLatencyKey ? xml.getElementText() : defaultLatency;
            case "node" -> {
                String id = attribute(xml, "id", line);
                if (!graph.addNode(id)) {
                    throw graph.error(line, "two nodes have the id \"" + id + "\"");
                }
            }
            case "edge" -> {
                edges.add(new Edge(line, attribute(xml, "source", line), attribute(xml, "target", line)));
                inEdge = true;
            }
            case "data" -> {
                if (inEdge && latencyKeys.contains(xml.getAttributeValue(null, "key"))) {
                    edges.getLast().latency = xml.getElementText();
                }
            }
            case "hyperedge" -> throw graph.error(line, "a link has two ends, so a hyperedge cannot be one");
            default -> {}
        }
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
        return value;
    }
}
