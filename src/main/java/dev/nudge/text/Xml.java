package dev.nudge.text;

import dev.nudge.InputException;
import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;
import java.nio.file.Path;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Opens XML as a stream of events, and words its errors. */
public final class Xml {
    private Xml() {}

    /** Allows spaces before the declaration, which XML does not. */
    public static XMLStreamReader open(Reader text) throws IOException, XMLStreamException {
        PushbackReader stripped = new PushbackReader(text);
        int first = stripped.read();
        while (Character.isWhitespace(first)) {
            first = stripped.read();
        }
        stripped.unread(first);
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        // A DTD could name other files or hosts, and could expand without limit.
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        // Without a DTD nothing expands, but the JDK would count each &amp; of a long file against these limits.
        factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
        factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
        return factory.createXMLStreamReader(stripped);
    }

    public static InputException error(Path file, XMLStreamException malformed) {
        int line = malformed.getLocation() == null ? 1 : malformed.getLocation().getLineNumber();
        String cause = String.valueOf(malformed.getMessage()).replaceFirst("(?s).*Message: ", "");
        return new InputException(file + ":" + line + ": " + cause, malformed);
    }
}
