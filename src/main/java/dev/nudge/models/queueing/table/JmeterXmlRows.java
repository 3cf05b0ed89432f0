package dev.nudge.models.queueing.table;

import dev.nudge.InputException;
import dev.nudge.text.InputFile;
import dev.nudge.text.Row;
import dev.nudge.text.Rows;
import dev.nudge.text.Xml;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** The samples in JMeter's XML results, with the columns of its CSV. Those within another sample are part of it. */
final class JmeterXmlRows implements Rows {
    static final List<String> HEADER = List.of(
            "timeStamp",
            "elapsed",
            "label",
            "responseCode",
            "responseMessage",
            "threadName",
            "success",
            "bytes",
            "Latency");

    private static final List<String> ATTRIBUTES = List.of("ts", "t", "lb", "rc", "rm", "tn", "s", "by", "lt");

    private final Path file;
    private final Reader text;
    private @Nullable XMLStreamReader xml;
    private int depth;

    JmeterXmlRows(InputFile file) throws IOException {
        this.file = file.path();
        this.text = new BufferedReader(file.text());
    }

    @Override
    public @Nullable Row next() throws IOException {
        try {
            xml = xml == null ? Xml.open(text) : xml;
            return nextSample(xml);
        } catch (XMLStreamException malformed) {
            throw Xml.error(file, malformed);
        }
    }

    @Override
    public void close() throws IOException {
        text.close();
    }

    private @Nullable Row nextSample(XMLStreamReader events) throws XMLStreamException {
        while (events.hasNext()) {
            int event = events.next();
            if (event == XMLStreamConstants.END_ELEMENT) {
                depth--;
            } else if (event == XMLStreamConstants.START_ELEMENT) {
                if (++depth == 1 && !events.getLocalName().equals("testResults")) {
                    throw new InputException(file + " is XML, but not JMeter's results; save its table as CSV");
                }
                if (depth == 2) {
                    return new Row(
                            events.getLocation().getLineNumber(),
                            ATTRIBUTES.stream()
                                    .map(name -> Objects.requireNonNullElse(events.getAttributeValue(null, name), "")
                                            .strip())
                                    .toList());
                }
            }
        }
        return null;
    }
}
