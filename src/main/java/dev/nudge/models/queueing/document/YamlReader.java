package dev.nudge.models.queueing.document;

import dev.nudge.InputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.common.Anchor;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.MappingStartEvent;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** Turns YAML into nodes. An alias shares its anchor's node and is never expanded, so it costs no memory. */
final class YamlReader {
    private static final Set<String> NULLS = Set.of("~", "null", "Null", "NULL");
    private static final String NULL_TAG = "tag:yaml.org,2002:null";

    private final Iterator<Event> events;
    private final IntFunction<String> placeOfLine;
    private final Map<Anchor, Node> anchors = new HashMap<>();
    private final MergeKeys mergeKeys = new MergeKeys();

    private YamlReader(String text, IntFunction<String> placeOfLine) {
        LoadSettings settings =
                LoadSettings.builder().setCodePointLimit(NodeReader.MOST_BYTES).build();
        // YAML forbids a tab as indentation, but one that only separates or trails is as good as a space.
        String spaced = text.replaceAll("(?m)(?<=\\S| )\t|\t(?=[ \t]*$)", " ");
        this.events = new Parse(settings).parseString(spaced).iterator();
        this.placeOfLine = placeOfLine;
    }

    /** The root of each document. */
    static List<Node> documents(String text, IntFunction<String> placeOfLine) {
        try {
            return new YamlReader(text, placeOfLine).documents();
        } catch (MarkedYamlEngineException malformed) {
            throw invalid(placeOfLine.apply(line(malformed.getProblemMark())), malformed.getProblem(), malformed);
        } catch (ReaderException forbidden) {
            int character = forbidden.getCodePoint();
            long lineEnds = text.codePoints()
                    .takeWhile(each -> each != character)
                    .filter(each -> each == '\n')
                    .count();
            String cause = String.format(Locale.ROOT, "the character U+%04X is not allowed", character);
            throw invalid(placeOfLine.apply((int) lineEnds + 1), cause, forbidden);
        } catch (YamlEngineException malformed) {
            throw invalid(placeOfLine.apply(1), String.valueOf(malformed.getMessage()), malformed);
        }
    }

    private List<Node> documents() {
        List<Node> roots = new ArrayList<>();
        while (events.hasNext()) {
            Event event = events.next();
            if (event instanceof NodeEvent) {
                roots.add(value(event, 0));
            }
        }
        return roots;
    }

    private Node value(Event event, int depth) {
        String place = place(event);
        NodeReader.requireShallow(depth, place);
        if (event instanceof AliasEvent alias) {
            Node anchored = anchors.get(alias.getAlias());
            if (anchored == null) {
                throw new InputException(place + ": no value before this has the anchor &" + alias.getAlias());
            }
            return anchored;
        }
        Node node = switch (event) {
            case ScalarEvent scalar ->
                new Node.Scalar(place, isNull(scalar) ? "" : scalar.getValue().strip());
            case MappingStartEvent _ -> new Node.Mapping(place, entries(depth + 1));
            default -> new Node.Sequence(place, items(depth + 1));
        };
        ((NodeEvent) event).getAnchor().ifPresent(anchor -> anchors.put(anchor, node));
        return node;
    }

    private List<Node> items(int depth) {
        List<Node> items = new ArrayList<>();
        for (Event event = events.next(); !(event instanceof CollectionEndEvent); event = events.next()) {
            items.add(value(event, depth));
        }
        return items;
    }

    private List<Node.Entry> entries(int depth) {
        Map<String, Node.Entry> entries = new LinkedHashMap<>();
        for (Event event = events.next(); !(event instanceof CollectionEndEvent); event = events.next()) {
            Node key = value(event, depth);
            // A key is a name, even if it is spelt "null".
            String name =
                    event instanceof ScalarEvent scalar ? scalar.getValue().strip() : key.text("a key");
            NodeReader.addUnique(entries, new Node.Entry(place(event), name, value(events.next(), depth)));
        }
        return mergeKeys.resolve(entries);
    }

    private static boolean isNull(ScalarEvent scalar) {
        return scalar.getTag().map(NULL_TAG::equals).orElse(scalar.isPlain() && NULLS.contains(scalar.getValue()));
    }

    private String place(Event event) {
        return placeOfLine.apply(line(event.getStartMark()));
    }

    private static int line(Optional<Mark> mark) {
        return mark.map(Mark::getLine).orElse(0) + 1;
    }

    private static InputException invalid(String place, String cause, YamlEngineException failure) {
        return new InputException(place + ": not valid YAML: " + cause, failure);
    }
}
