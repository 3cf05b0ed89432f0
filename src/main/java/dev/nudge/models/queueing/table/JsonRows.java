package dev.nudge.models.queueing.table;

import dev.nudge.InputException;
import dev.nudge.text.InputFile;
import dev.nudge.text.Row;
import dev.nudge.text.Rows;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/**
 * JSON objects or plain values, one after another or in an array. Each key is a column, and a key within another is named by
 * its path, as {@code data.time}. Keys that differ only in letter case are one column.
 */
final class JsonRows implements Rows {
    private static final Pattern START = Pattern.compile("\\{\\s*[\"}]|\\[\\s*([{\"]|-?[\\d.eE+-]+\\s*(,|]\\s*$))");

    private final Path file;
    private final JsonParser parser;
    private final Map<String, Integer> columns = new LinkedHashMap<>();
    private final List<String> keys = new ArrayList<>();

    /** Whether a new key makes a new column, and is not passed over. */
    private final boolean learns;

    JsonRows(InputFile file, List<String> known) throws IOException {
        this.file = file.path();
        this.learns = known.isEmpty();
        this.parser = JsonFactory.builder()
                .enable(
                        JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                        JsonReadFeature.ALLOW_TRAILING_COMMA,
                        JsonReadFeature.ALLOW_JAVA_COMMENTS)
                .build()
                .createParser(ObjectReadContext.empty(), file.text());
        known.forEach(this::addColumn);
    }

    static boolean starts(List<String> lines) {
        return START.matcher(String.join(
                                "\n",
                                lines.stream()
                                        .dropWhile(line -> line.startsWith("//"))
                                        .toList())
                        .strip())
                .lookingAt();
    }

    /** The keys of a file's first rows. */
    static List<String> keys(InputFile file) throws IOException {
        try (JsonRows rows = new JsonRows(file, List.of())) {
            int read = 0;
            while (read < Table.FIRST_ROWS && rows.next() != null) {
                read++;
            }
            return List.copyOf(rows.keys);
        }
    }

    @Override
    public @Nullable Row next() {
        try {
            JsonToken token = parser.nextToken();
            while (token == JsonToken.END_ARRAY
                    || (token == JsonToken.START_ARRAY
                            && parser.streamReadContext().getNestingDepth() == 1)) {
                token = parser.nextToken();
            }
            if (token == null) {
                return null;
            }
            Row row = new Row(
                    parser.currentTokenLocation().getLineNr(), new ArrayList<>(Collections.nCopies(keys.size(), "")));
            if (token == JsonToken.START_OBJECT) {
                readObject("", row);
            } else {
                readValue("value", row);
            }
            return row;
        } catch (JacksonException malformed) {
            throw new InputException(
                    file + ":" + parser.currentLocation().getLineNr() + ": not valid JSON: "
                            + malformed.getOriginalMessage(),
                    malformed);
        }
    }

    @Override
    public void close() {
        parser.close();
    }

    private void readObject(String prefix, Row row) {
        while (parser.nextToken() != JsonToken.END_OBJECT) {
            String key = prefix + parser.currentName().strip();
            if (parser.nextToken() == JsonToken.START_OBJECT) {
                readObject(key + ".", row);
            } else {
                readValue(key, row);
            }
        }
    }

    private void readValue(String key, Row row) {
        if (parser.currentToken() == JsonToken.START_ARRAY) {
            parser.skipChildren();
            return;
        }
        Integer column = columns.get(key.toLowerCase(Locale.ROOT));
        if (column == null && learns) {
            addColumn(key);
        } else if (column != null && !learns && parser.currentToken() != JsonToken.VALUE_NULL) {
            String value = parser.getString().strip();
            String earlier = row.cells().set(column, value);
            if (!earlier.isEmpty() && !earlier.equals(value)) {
                throw new InputException(file + ":" + row.line() + ": the key \"" + key + "\" has two values");
            }
        }
    }

    private void addColumn(String key) {
        columns.put(key.toLowerCase(Locale.ROOT), keys.size());
        keys.add(key);
    }
}
