package dev.nudge.models.goal.schedule;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nudge.InputException;
import dev.nudge.text.TextFiles;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a schedule, as text or in binary form, plain or gzipped, on all cores where it can.
 *
 * <p>A large plain file is cut into pieces that are parsed in parallel: text after lines that end in a closing brace, and
 * the binary form between ranks. If a cut fell inside a comment, or the file has a fault, some piece fails. The file is then
 * read again in sequence, and that reading gives the result or the error.
 */
public final class ScheduleReader {
    private static final int PIECES_PER_CORE = 16;

    /** The programs of one piece, and the line ends in it. */
    private record Piece(List<Program> programs, long lines) {}

    private interface PieceParser {
        /** Parses the piece with an index, and returns the line ends in it. */
        long parse(int index, ProgramBuilder builder, Consumer<Program> sink) throws IOException;
    }

    private final String name;
    private final ReadThresholds thresholds;

    private ScheduleReader(String name, ReadThresholds thresholds) {
        this.name = name;
        this.thresholds = thresholds;
    }

    /** Reads a file, or throws an {@link InputException} that says what is wrong with it and where. */
    public static Schedule read(Path file, ReadThresholds thresholds) {
        try {
            if (Files.isRegularFile(file) && Files.size(file) > 2 * thresholds.pieceBytes()) {
                Schedule schedule = new ScheduleReader(file.toString(), thresholds).readInPieces(file);
                if (schedule != null) {
                    return schedule;
                }
            }
            try (InputStream in = Files.newInputStream(file)) {
                return read(file.toString(), in, thresholds);
            }
        } catch (IOException failure) {
            throw TextFiles.unreadable(file, failure);
        }
    }

    /** Reads a stream on the calling thread. Errors call it by {@code name}. */
    public static Schedule read(String name, InputStream stream, ReadThresholds thresholds) throws IOException {
        BufferedInputStream in = new BufferedInputStream(stream);
        try (BufferedInputStream bytes =
                BoundedGzipStream.isGzip(peek(in)) ? new BufferedInputStream(BoundedGzipStream.of(in)) : in) {
            return new ScheduleReader(name, thresholds).readInSequence(bytes);
        }
    }

    private static byte[] peek(BufferedInputStream in) throws IOException {
        in.mark(Long.BYTES);
        byte[] head = in.readNBytes(Long.BYTES);
        in.reset();
        return head;
    }

    private Schedule readInSequence(BufferedInputStream in) throws IOException {
        ProgramBuilder builder = new ProgramBuilder(thresholds);
        if (BinaryParser.isBinary(peek(in))) {
            BinaryParser parser = new BinaryParser(name, in, builder, thresholds);
            long[] starts = parser.header();
            @Nullable Program[] programs = new Program[starts.length - 1];
            parser.blocks(starts, 0, programs.length, program -> place(program, programs));
            return new Schedule(name, programs);
        }
        TextParser parser = new TextParser(name, TextFiles.narrow(in), builder, thresholds);
        @Nullable Program[] programs = new Program[parser.header()];
        parser.blocks(programs.length, program -> place(program, programs));
        return new Schedule(name, programs);
    }

    /** Returns nothing if the file must be read in sequence. */
    private @Nullable Schedule readInPieces(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            long size = channel.size();
            long piece = Math.max(
                    thresholds.pieceBytes(),
                    size / PIECES_PER_CORE / Runtime.getRuntime().availableProcessors());
            byte[] head = new FileRange(channel, 0, size).readNBytes(TextFiles.HEAD);
            if (BinaryParser.isBinary(head)) {
                return readBinaryInPieces(channel, size, piece);
            }
            TextFiles.Encoding encoding = TextFiles.detect(head);
            return BoundedGzipStream.isGzip(head) || !encoding.charset().equals(UTF_8)
                    ? null
                    : readTextInPieces(channel, encoding.mark(), size, piece);
        }
    }

    private @Nullable Schedule readTextInPieces(FileChannel channel, long start, long size, long piece)
            throws IOException {
        InputStream whole = new FileRange(channel, start, size);
        int ranks = new TextParser(name, whole, new ProgramBuilder(thresholds), thresholds).header();
        List<Long> cuts = new ArrayList<>(List.of(start));
        while (cuts.getLast() < size) {
            cuts.add(cutAfter(channel, cuts.getLast() + piece, size));
        }
        return parseInParallel(ranks, cuts.size() - 1, (index, builder, sink) -> {
            InputStream in = new FileRange(channel, cuts.get(index), cuts.get(index + 1));
            TextParser parser = new TextParser(name, in, builder, thresholds);
            parser.blocks(index == 0 ? parser.header() : ranks, sink);
            return parser.lines();
        });
    }

    private @Nullable Schedule readBinaryInPieces(FileChannel channel, long size, long piece) throws IOException {
        InputStream whole = new FileRange(channel, 0, size);
        long[] starts = new BinaryParser(name, whole, new ProgramBuilder(thresholds), thresholds).header();
        int ranks = starts.length - 1;
        List<Integer> cuts = new ArrayList<>(List.of(0));
        for (int rank = 1; rank <= ranks; rank++) {
            if (rank == ranks || starts[rank] - starts[cuts.getLast()] >= piece) {
                cuts.add(rank);
            }
        }
        return parseInParallel(ranks, cuts.size() - 1, (index, builder, sink) -> {
            InputStream in = new FileRange(channel, starts[cuts.get(index)], size);
            new BinaryParser(name, in, builder, thresholds).blocks(starts, cuts.get(index), cuts.get(index + 1), sink);
            return 0;
        });
    }

    /** Returns nothing if any piece fails. */
    private @Nullable Schedule parseInParallel(int ranks, int count, PieceParser parser) {
        @Nullable Piece[] pieces = new Piece[count];
        // A piece that reuses a builder can share the last graph of the piece before.
        Queue<ProgramBuilder> idle = new ConcurrentLinkedQueue<>();
        IntPredicate parses = index -> {
            ProgramBuilder builder = Objects.requireNonNullElseGet(idle.poll(), () -> new ProgramBuilder(thresholds));
            List<Program> programs = new ArrayList<>();
            try {
                pieces[index] = new Piece(programs, parser.parse(index, builder, programs::add));
            } catch (IOException | InputException explainedByTheSecondReading) {
                return false;
            }
            idle.add(builder);
            return true;
        };
        if (!IntStream.range(0, count).parallel().allMatch(parses)) {
            return null;
        }
        @Nullable Program[] programs = new Program[ranks];
        long lines = 0;
        for (Piece piece : pieces) {
            for (Program program : Objects.requireNonNull(piece).programs()) {
                place(program.shifted(lines), programs);
            }
            lines += piece.lines();
        }
        return new Schedule(name, programs);
    }

    /** The start of the first line after a position that follows a closing brace. */
    private long cutAfter(FileChannel channel, long position, long size) throws IOException {
        InputStream in = new FileRange(channel, position, size);
        byte[] bytes = new byte[thresholds.bufferBytes()];
        boolean closed = false;
        for (int count; (count = in.read(bytes)) >= 0; position += count) {
            for (int at = 0; at < count; at++) {
                if (closed && bytes[at] == '\n') {
                    return position + at + 1;
                }
                closed = bytes[at] == '}' || (closed && (bytes[at] & 0xFF) <= ' ');
            }
        }
        return size;
    }

    private void place(Program program, @Nullable Program[] programs) {
        Program earlier = programs[program.rank];
        if (earlier != null) {
            throw Scanner.error(
                    name, program.line, "rank " + program.rank + " already has a block, on line " + earlier.line);
        }
        programs[program.rank] = program;
    }
}
