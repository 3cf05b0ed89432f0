package dev.nudge.sweep.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nudge.engine.run.metrics.Extremes;
import dev.nudge.sweep.outcome.Outcome;
import dev.nudge.sweep.outcome.Outcome.Revision;
import dev.nudge.sweep.outcome.Outcome.Status;
import dev.nudge.sweep.outcome.Outcome.Timing;
import dev.nudge.sweep.outcome.StoredHistogram;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The bytes of an {@link Outcome} in a journal. New fields may only go at the end, where older readers ignore them. */
final class OutcomeCodec {
    /** One of these follows the fields of the first release, whose records end before it. */
    private static final int WITH_EXTREMES = 2;

    private static final int WITH_WARNINGS = 3;

    private OutcomeCodec() {}

    static byte[] encode(Outcome outcome) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        out.writeInt(outcome.point().size());
        for (String value : outcome.point()) {
            writeText(out, value);
        }
        out.writeInt(outcome.replication());
        out.writeLong(outcome.seed());
        writeText(out, outcome.status().name());
        writeText(out, outcome.error());
        out.writeLong(outcome.digest());
        out.writeInt(outcome.values().size());
        for (Map.Entry<String, Object> value : outcome.values().entrySet()) {
            writeText(out, value.getKey());
            writeValue(out, value.getValue());
        }
        out.writeInt(outcome.distributions().size());
        for (Map.Entry<String, StoredHistogram> named : outcome.distributions().entrySet()) {
            writeText(out, named.getKey());
            writeText(out, named.getValue().unit());
            out.writeLong(named.getValue().scale());
            writeBytes(out, named.getValue().encoded());
        }
        out.writeDouble(outcome.timing().seconds());
        out.writeDouble(outcome.timing().wallSeconds());
        out.writeInt(outcome.timing().workers());
        writeText(out, outcome.timing().protocol());
        out.writeByte(WITH_WARNINGS);
        for (StoredHistogram histogram : outcome.distributions().values()) {
            out.writeLong(histogram.extremes().min());
            out.writeLong(histogram.extremes().max());
        }
        out.writeInt(outcome.warnings().size());
        for (String warning : outcome.warnings()) {
            writeText(out, warning);
        }
        return bytes.toByteArray();
    }

    static Outcome decode(byte[] bytes) throws IOException {
        DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes));
        List<String> point = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            point.add(readName(in));
        }
        int replication = in.readInt();
        long seed = in.readLong();
        Status status = Status.valueOf(readText(in));
        String error = readText(in);
        long digest = in.readLong();
        Map<String, Object> values = new LinkedHashMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            values.put(readName(in), readValue(in));
        }
        Map<String, StoredHistogram> distributions = new LinkedHashMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            distributions.put(
                    readName(in), new StoredHistogram(readName(in), in.readLong(), readBytes(in), Extremes.NONE));
        }
        Timing timing = new Timing(in.readDouble(), in.readDouble(), in.readInt(), readName(in));
        int revision = in.read();
        if (revision >= WITH_EXTREMES) {
            for (Map.Entry<String, StoredHistogram> named : distributions.entrySet()) {
                named.setValue(named.getValue().withExtremes(new Extremes(in.readLong(), in.readLong())));
            }
        }
        List<String> warnings = new ArrayList<>();
        for (int left = revision >= WITH_WARNINGS ? in.readInt() : 0; left > 0; left--) {
            warnings.add(readName(in));
        }
        return new Outcome(
                List.copyOf(point),
                replication,
                seed,
                status,
                error,
                digest,
                Collections.unmodifiableMap(values),
                distributions,
                timing,
                List.copyOf(warnings),
                revision >= WITH_WARNINGS
                        ? Revision.WITH_WARNINGS
                        : revision == WITH_EXTREMES ? Revision.WITH_EXTREMES : Revision.FIRST);
    }

    private static void writeValue(DataOutputStream out, Object value) throws IOException {
        switch (value) {
            case Long whole -> {
                out.writeByte('L');
                out.writeLong(whole);
            }
            case Double real -> {
                out.writeByte('D');
                out.writeDouble(real);
            }
            case Boolean flag -> out.writeByte(flag ? 'T' : 'F');
            default -> {
                out.writeByte('S');
                writeText(out, value.toString());
            }
        }
    }

    private static Object readValue(DataInputStream in) throws IOException {
        return switch (in.readByte()) {
            case 'L' -> Long.valueOf(in.readLong());
            case 'D' -> Double.valueOf(in.readDouble());
            case 'T' -> true;
            case 'F' -> false;
            case 'S' -> readText(in);
            default -> throw new IOException("a value has an unknown type");
        };
    }

    private static void writeText(DataOutputStream out, String text) throws IOException {
        writeBytes(out, text.getBytes(UTF_8));
    }

    private static String readText(DataInputStream in) throws IOException {
        return new String(readBytes(in), UTF_8);
    }

    /** A text that most runs have in common, and so share. */
    private static String readName(DataInputStream in) throws IOException {
        return readText(in).intern();
    }

    private static void writeBytes(DataOutputStream out, byte[] bytes) throws IOException {
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    private static byte[] readBytes(DataInputStream in) throws IOException {
        return in.readNBytes(in.readInt());
    }
}
