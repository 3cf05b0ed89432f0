package dev.nudge.models.queueing.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import dev.nudge.InputException;
import dev.nudge.text.InputFile;
import dev.nudge.text.Row;
import dev.nudge.text.Rows;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The requests in a {@code simulation.log} of Gatling's later versions, which is binary. Each record starts with a byte for
 * its kind. Numbers are big-endian, and times count milliseconds from the start of the run. A row's line is the number of
 * its record. Gatling does not promise to keep this layout, so anything that does not fit it is an error.
 */
final class GatlingBinaryRows implements Rows {
    /** The record of the run, and the length and text of Gatling's version. */
    private static final Pattern START = Pattern.compile("(?s)\0\0\0\0[\3-\100]\\d+\\.\\d+");

    private static final int REQUEST = 1;
    private static final int USER = 2;
    private static final int GROUP = 3;
    private static final int ERROR = 4;
    private static final int LONGEST = 1 << 24;

    private final Path file;
    private final DataInputStream in;

    /** A name is written once with a number, and from then on as the negative of that number. */
    private final Map<Integer, String> names = new HashMap<>();

    private String version = "";
    private long began;
    private long record;

    GatlingBinaryRows(InputFile file) throws IOException {
        this.file = file.path();
        this.in = new DataInputStream(file.bytes());
    }

    static boolean starts(String bytes) {
        return START.matcher(bytes).lookingAt();
    }

    @Override
    public @Nullable Row next() throws IOException {
        try {
            for (int kind = in.read(); kind >= 0; kind = in.read()) {
                if (++record == 1) {
                    readRun();
                } else if (kind == REQUEST) {
                    return request();
                } else {
                    skip(kind);
                }
            }
            return null;
        } catch (EOFException cutOff) {
            throw error("ends within this record, as it does if the run was killed");
        }
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    /** The version, the simulation's class, the start, a description, the scenarios' names, and the assertions. */
    private void readRun() throws IOException {
        version = text();
        text();
        began = in.readLong();
        text();
        for (int scenarios = length(); scenarios > 0; scenarios--) {
            text();
        }
        for (int assertions = length(); assertions > 0; assertions--) {
            in.skipNBytes(length());
        }
    }

    private Row request() throws IOException {
        String group = groups();
        String name = name();
        long start = began + in.readInt();
        long end = began + in.readInt();
        String status = flag() ? "OK" : "KO";
        name();
        return GatlingRows.request(record, start, end, group, name, status);
    }

    private void skip(int kind) throws IOException {
        switch (kind) {
            case USER -> {
                length();
                flag();
                in.readInt();
            }
            case GROUP -> {
                groups();
                in.skipNBytes(3 * Integer.BYTES);
                flag();
            }
            case ERROR -> {
                name();
                in.readInt();
            }
            default -> throw unknownLayout();
        }
    }

    private String groups() throws IOException {
        StringJoiner path = new StringJoiner(",");
        for (int depth = length(); depth > 0; depth--) {
            path.add(name());
        }
        return path.toString();
    }

    private String name() throws IOException {
        int number = in.readInt();
        if (number >= 0) {
            names.put(number, text());
        }
        String name = names.get(number >= 0 ? number : -number);
        if (name == null) {
            throw unknownLayout();
        }
        return name;
    }

    /** A text that is not empty is followed by a flag that says whether it has two bytes for each character. */
    private String text() throws IOException {
        byte[] bytes = new byte[length()];
        in.readFully(bytes);
        return bytes.length == 0 ? "" : new String(bytes, flag() ? UTF_16LE : ISO_8859_1);
    }

    private int length() throws IOException {
        int length = in.readInt();
        if (length < 0 || length > LONGEST) {
            throw unknownLayout();
        }
        return length;
    }

    private boolean flag() throws IOException {
        int flag = in.readUnsignedByte();
        if (flag > 1) {
            throw unknownLayout();
        }
        return flag == 1;
    }

    private InputException unknownLayout() {
        return error("is damaged here, or has a layout that Nudge does not know; export its requests as CSV");
    }

    private InputException error(String fault) {
        return new InputException(
                file + ", record " + record + ": this binary log of Gatling " + version + " " + fault);
    }
}
