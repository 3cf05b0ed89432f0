package dev.nudge.models.goal.schedule;

import dev.nudge.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/**
 * The binary form that LogGOPSim's txt2bin writes. Numbers are little-endian, with their sizes in bytes below.
 *
 * <pre>
 *   header     magic number (8), ranks (4), highest CPU (1), highest NIC (1)
 *   index      for each rank: the start (8) and end (8) of its block, counted from the end of the magic number
 *   block      operations (4), roots (4), each root's ordinal (4), the operations, then each dependent's ordinal (4)
 *   operation  how many it requires (4), kind (1), peer (4), size (8), tag (4), CPU (1), NIC (1),
 *              then the count (4) and first index (4) of the dependents that wait for its end, and the same for its start
 * </pre>
 *
 * <p>The form has no version, and LogGOPSim2 writes longer operations under the same magic number. So every count and index
 * is checked against the others. Arrays grow only as bytes arrive, so that a wrong count cannot exhaust the heap.
 */
final class BinaryParser {
    private static final long MAGIC = 4223;

    /** LogGOPSim writes this over the magic number when it counts down dependencies in the file itself. */
    private static final long MAGIC_OF_USED_FILE = 2342;

    private static final int HEADER_BYTES = 14;
    private static final int INDEX_ENTRY_BYTES = 16;
    private static final int BLOCK_HEADER_BYTES = 8;
    private static final int OPERATION_BYTES = 39;
    private static final int IN_HEADER = -1;

    /** By the file's code for a kind, less one. */
    private static final int[] KINDS = {OperationGraph.SEND, OperationGraph.RECV, OperationGraph.CALC};

    // What is counted for each operation.
    private static final int REQUIREMENTS = 0;
    private static final int AWAITING_END = 1;
    private static final int AWAITING_START = 2;
    private static final int COUNTS = 3;

    private final String file;
    private final InputStream in;
    private final ProgramBuilder builder;
    private final ByteBuffer buffer;

    private int ranks;
    private int rank = IN_HEADER;
    private int[] roots = new int[4];
    private int[] counts = new int[4 * COUNTS];

    BinaryParser(String file, InputStream in, ProgramBuilder builder, ReadThresholds thresholds) {
        this.file = file;
        this.in = in;
        this.builder = builder;
        this.buffer = ByteBuffer.allocate(Math.max(OPERATION_BYTES, thresholds.bufferBytes()))
                .order(ByteOrder.LITTLE_ENDIAN)
                .limit(0);
    }

    /** Whether a file's first bytes are a magic number, or the start of one in a file that is cut off. */
    static boolean isBinary(byte[] head) {
        long first = ByteBuffer.wrap(Arrays.copyOf(head, Long.BYTES)).getLong();
        return first == MAGIC || Long.reverseBytes(first) == MAGIC || Long.reverseBytes(first) == MAGIC_OF_USED_FILE;
    }

    static boolean hasBinaryName(String file) {
        return file.toLowerCase(Locale.ROOT).matches("(?s).*\\.bin(\\.gz)?");
    }

    static InputException lacksMagicNumber(String file) {
        return new InputException(file + ": this is not a schedule: it starts with neither the magic number of"
                + " LogGOPSim's binary form nor \"num_ranks\"");
    }

    /** Reads the header and the index. Returns where in the file each rank's block starts, and where the last ends. */
    long[] header() throws IOException {
        need(HEADER_BYTES);
        long magic = buffer.getLong();
        if (magic == MAGIC_OF_USED_FILE) {
            throw error("a run of LogGOPSim with --save-mem has overwritten this schedule; convert its text again");
        }
        if (magic != MAGIC) {
            throw error("this was written on a big-endian machine; run its text instead");
        }
        ranks = buffer.getInt();
        if (ranks < 1 || ranks > Schedule.MOST_RANKS) {
            throw error("the number of ranks must be from 1 to " + Schedule.MOST_RANKS + ", but is "
                    + Integer.toUnsignedString(ranks));
        }
        // The highest CPU and NIC follow from the operations.
        buffer.getShort();
        long position = HEADER_BYTES + (long) INDEX_ENTRY_BYTES * ranks;
        LongStream.Builder starts = LongStream.builder().add(position);
        for (int entry = 0; entry < ranks; entry++) {
            need(INDEX_ENTRY_BYTES);
            long start = buffer.getLong() + Long.BYTES;
            long end = buffer.getLong() + Long.BYTES;
            if (start == Long.BYTES && end == Long.BYTES) {
                throw error(
                        "rank " + entry + " was never written: txt2bin was stopped, or the text has no block for it");
            }
            if (start != position || end < start || end - start < BLOCK_HEADER_BYTES) {
                throw otherLayout("the index does not put the block of rank " + entry + " at byte " + position);
            }
            position = end;
            starts.add(end);
        }
        return starts.build().toArray();
    }

    /** Reads the blocks of some ranks, from the first byte of the first. */
    void blocks(long[] starts, int from, int to, Consumer<Program> sink) throws IOException {
        ranks = starts.length - 1;
        for (rank = from; rank < to; rank++) {
            block(starts[rank + 1] - starts[rank]);
            sink.accept(builder.finish(new Linker.Place(file, rank, Program.NO_LINE)));
        }
        if (to == ranks && (buffer.hasRemaining() || in.read() >= 0)) {
            throw otherLayout("more follows the last block, which ends at byte " + starts[ranks]);
        }
    }

    private void block(long length) throws IOException {
        need(BLOCK_HEADER_BYTES);
        int operations = buffer.getInt();
        int rootCount = buffer.getInt();
        long dependentBytes =
                length - BLOCK_HEADER_BYTES - (long) Integer.BYTES * rootCount - (long) OPERATION_BYTES * operations;
        if (rootCount < 0 || rootCount > operations || dependentBytes < 0) {
            throw wrongLength(length);
        }
        if (operations + dependentBytes / Integer.BYTES > Statements.MOST) {
            throw error("rank " + rank + " has more than the limit of " + Statements.MOST + " statements");
        }
        roots(rootCount);
        if (operations(operations) * Integer.BYTES != dependentBytes) {
            throw wrongLength(length);
        }
        checkRoots(operations, rootCount);
        dependents(operations);
        checkRequirements(operations);
    }

    private void roots(int count) throws IOException {
        for (int root = 0; root < count; root++) {
            need(Integer.BYTES);
            roots = root < roots.length ? roots : Arrays.copyOf(roots, 2 * root);
            roots[root] = buffer.getInt();
        }
    }

    /** Returns how many dependents they have. */
    private long operations(int count) throws IOException {
        long dependents = 0;
        for (int ordinal = 0; ordinal < count; ordinal++) {
            dependents += operation(ordinal, dependents);
        }
        return dependents;
    }

    /** Reads an operation whose dependents should start at an index, and returns how many it has. */
    private long operation(int ordinal, long firstDependent) throws IOException {
        need(OPERATION_BYTES);
        int at = buffer.position();
        buffer.position(at + OPERATION_BYTES);
        int requirements = buffer.getInt(at);
        int code = buffer.get(at + 4);
        int peer = buffer.getInt(at + 5);
        long amount = buffer.getLong(at + 9);
        long tag = Integer.toUnsignedLong(buffer.getInt(at + 17));
        int cpu = Byte.toUnsignedInt(buffer.get(at + 21));
        int nic = Byte.toUnsignedInt(buffer.get(at + 22));
        int awaitingEnd = buffer.getInt(at + 23);
        int awaitingStart = buffer.getInt(at + 31);
        if (code < 1 || code > KINDS.length) {
            throw otherLayout(name(ordinal) + " is not a send, recv or calc");
        }
        if ((awaitingEnd | awaitingStart) < 0
                || buffer.getInt(at + 27) != firstDependent
                || buffer.getInt(at + 35) != firstDependent + awaitingEnd) {
            throw otherLayout("the dependents of " + name(ordinal) + " do not follow those before");
        }
        int kind = KINDS[code - 1];
        if (amount < 0 || amount > ProgramBuilder.MOST_AMOUNT) {
            throw error("the size or length of " + name(ordinal) + " must be at most " + ProgramBuilder.MOST_AMOUNT
                    + ", but is " + Long.toUnsignedString(amount));
        }
        int leastPeer = kind == OperationGraph.RECV ? OperationGraph.ANY : 0;
        if (kind != OperationGraph.CALC && (peer < leastPeer || peer >= ranks)) {
            throw error(name(ordinal) + " names rank " + peer + ", which does not exist: the ranks are 0 to "
                    + (ranks - 1));
        }
        if (ordinal * COUNTS == counts.length) {
            counts = Arrays.copyOf(counts, 2 * counts.length);
        }
        counts[ordinal * COUNTS + REQUIREMENTS] = requirements;
        counts[ordinal * COUNTS + AWAITING_END] = awaitingEnd;
        counts[ordinal * COUNTS + AWAITING_START] = awaitingStart;
        builder.add(Labels.NO_KEY, OperationGraph.head(kind, cpu, nic), amount, peer, tag, 0);
        return (long) awaitingEnd + awaitingStart;
    }

    /** Reads every operation's dependents, and counts down what each of them requires. */
    private void dependents(int operations) throws IOException {
        for (int ordinal = 0; ordinal < operations; ordinal++) {
            int awaitingEnd = counts[ordinal * COUNTS + AWAITING_END];
            int count = awaitingEnd + counts[ordinal * COUNTS + AWAITING_START];
            for (int nth = 0; nth < count; nth++) {
                need(Integer.BYTES);
                int dependent = buffer.getInt();
                if (dependent < 0 || dependent >= operations) {
                    throw otherLayout("a dependent of " + name(ordinal) + " does not exist");
                }
                counts[dependent * COUNTS + REQUIREMENTS]--;
                builder.block().requireByOrdinal(dependent, ordinal, nth >= awaitingEnd);
            }
        }
    }

    private void checkRoots(int operations, int rootCount) {
        int found = 0;
        boolean listed = true;
        for (int ordinal = 0; listed && ordinal < operations; ordinal++) {
            if (counts[ordinal * COUNTS + REQUIREMENTS] == 0) {
                listed = found < rootCount && roots[found++] == ordinal;
            }
        }
        if (!listed || found < rootCount) {
            throw otherLayout("the roots of rank " + rank + " are not its operations that require nothing");
        }
    }

    private void checkRequirements(int operations) {
        for (int ordinal = 0; ordinal < operations; ordinal++) {
            if (counts[ordinal * COUNTS + REQUIREMENTS] != 0) {
                throw otherLayout(name(ordinal) + " has a wrong count of what it requires");
            }
        }
    }

    /** Makes sure that the buffer holds some more bytes. */
    private void need(int bytes) throws IOException {
        if (buffer.remaining() < bytes) {
            buffer.compact();
            int kept = buffer.position();
            buffer.position(kept + in.readNBytes(buffer.array(), kept, buffer.remaining()))
                    .flip();
            if (buffer.remaining() < bytes) {
                throw error("the file is cut off in "
                        + (rank == IN_HEADER
                                ? "its header"
                                : "the block of rank " + rank + ", of " + ranks + " ranks"));
            }
        }
    }

    private String name(int ordinal) {
        return "operation " + (ordinal + 1) + " of rank " + rank;
    }

    private InputException wrongLength(long length) {
        return otherLayout("the " + length + " bytes of rank " + rank + " do not fit its counts");
    }

    private InputException otherLayout(String cause) {
        return error(cause + ". The file is damaged, or has another layout than LogGOPSim's, such as LogGOPSim2's;"
                + " run its text instead");
    }

    private InputException error(String cause) {
        return new InputException(file + ": " + cause);
    }
}
