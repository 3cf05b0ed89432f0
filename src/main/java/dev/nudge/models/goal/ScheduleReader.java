package dev.nudge.models.goal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nudge.InputException;
import dev.nudge.text.TextFiles;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a file's programs, on all cores where it can.
 *
 * <p>A large plain file is cut after lines that end in a closing brace, and the pieces are parsed side by side. If a cut
 * fell inside a comment, or the file has a fault, some piece fails. The file is then read again from the top, which alone
 * decides what it means.
 */
final class ScheduleReader {
    private static final long PIECE = 2 << 20;
    private static final int PIECES_PER_CORE = 16;

    private record Piece(List<Program> programs, long lines) {}

    private ScheduleReader() {}

    /** The programs by rank. A rank that has no block has none. */
    static @Nullable Program[] read(Path file) {
        try {
            if (Files.isRegularFile(file) && Files.size(file) > 2 * PIECE) {
                @Nullable Program[] programs = readInPieces(file);
                if (programs.length > 0) {
                    return programs;
                }
            }
            try (InputStream in = Files.newInputStream(file)) {
                return read(file.toString(), in);
            }
        } catch (IOException failure) {
            throw TextFiles.unreadable(file, failure);
        }
    }

    static @Nullable Program[] read(String name, InputStream stream) throws IOException {
        BufferedInputStream in = new BufferedInputStream(stream);
        in.mark(2);
        boolean packed = BoundedGzipStream.isGzip(in.readNBytes(2));
        in.reset();
        try (InputStream bytes = packed ? BoundedGzipStream.of(in) : in) {
            Parser parser = new Parser(name, TextFiles.narrow(bytes), new Assembler());
            @Nullable Program[] programs = new Program[parser.header()];
            parser.blocks(programs.length, program -> place(name, program, programs));
            return programs;
        }
    }

    /** Returns no programs at all if the file must be read from the top. */
    private static @Nullable Program[] readInPieces(Path file) throws IOException {
        String name = file.toString();
        try (FileChannel channel = FileChannel.open(file)) {
            long size = channel.size();
            byte[] head = new Range(channel, 0, size).readNBytes(TextFiles.HEAD);
            TextFiles.Encoding encoding = TextFiles.detect(head);
            if (BoundedGzipStream.isGzip(head) || !encoding.charset().equals(UTF_8)) {
                return new Program[0];
            }
            int ranks = new Parser(name, new Range(channel, encoding.mark(), size), new Assembler()).header();
            long piece = Math.max(
                    PIECE, size / PIECES_PER_CORE / Runtime.getRuntime().availableProcessors());
            List<Long> cuts = new ArrayList<>(List.of((long) encoding.mark()));
            while (cuts.getLast() < size) {
                cuts.add(cutAfter(channel, cuts.getLast() + piece, size));
            }
            @Nullable Piece[] pieces = new Piece[cuts.size() - 1];
            // Pieces that reuse an assembler share its last script. A failure leaves it unfit, but then no piece is
            // kept.
            Queue<Assembler> idle = new ConcurrentLinkedQueue<>();
            IntPredicate parses = i -> {
                Assembler assembler = Objects.requireNonNullElseGet(idle.poll(), Assembler::new);
                pieces[i] = parse(name, new Range(channel, cuts.get(i), cuts.get(i + 1)), assembler, i == 0, ranks);
                idle.add(assembler);
                return pieces[i] != null;
            };
            boolean whole = IntStream.range(0, pieces.length).parallel().allMatch(parses);
            @Nullable Program[] programs = new Program[whole ? ranks : 0];
            long lines = 0;
            for (int i = 0; whole && i < pieces.length; i++) {
                Piece read = Objects.requireNonNull(pieces[i]);
                for (Program program : read.programs()) {
                    place(name, program.shifted(lines), programs);
                }
                lines += read.lines();
            }
            return programs;
        }
    }

    private static @Nullable Piece parse(String name, Range range, Assembler assembler, boolean first, int ranks) {
        try {
            Parser parser = new Parser(name, range, assembler);
            List<Program> programs = new ArrayList<>();
            parser.blocks(first ? parser.header() : ranks, programs::add);
            return new Piece(programs, parser.lines());
        } catch (IOException | InputException explainedByTheSecondReading) {
            return null;
        }
    }

    /** The start of the first line after a position that follows a closing brace. */
    private static long cutAfter(FileChannel channel, long position, long size) throws IOException {
        InputStream in = new Range(channel, position, size);
        byte[] bytes = new byte[1 << 13];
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

    private static void place(String name, Program program, @Nullable Program[] programs) {
        Program earlier = programs[program.rank()];
        if (earlier != null) {
            throw new InputException(name + ":" + program.line() + ": rank " + program.rank()
                    + " already has a block, on line " + earlier.line());
        }
        programs[program.rank()] = program;
    }

    /** Part of a file, read without moving the channel, so that threads can share that. */
    private static final class Range extends InputStream {
        private final FileChannel channel;
        private final long end;
        private long position;

        Range(FileChannel channel, long position, long end) {
            this.channel = channel;
            this.position = position;
            this.end = end;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            if (position >= end) {
                return -1;
            }
            int count = channel.read(ByteBuffer.wrap(into, offset, (int) Math.min(length, end - position)), position);
            position += Math.max(0, count);
            return count;
        }
    }
}
