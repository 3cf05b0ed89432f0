package dev.nudge.models.goal.schedule;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nudge.text.Suggestions;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.function.Consumer;

/** The grammar of GOAL text, over a whole file or over a piece of one that starts and ends between blocks. */
final class TextParser {
    private static final int MOST_UNIT = 255;

    private static final byte[] NUM_RANKS = keyword("num_ranks");
    private static final byte[] RANK = keyword("rank");
    private static final byte[] REQUIRES = keyword("requires");
    private static final byte[] IREQUIRES = keyword("irequires");
    private static final byte[] BYTES = keyword("b");
    private static final byte[] TO = keyword("to");
    private static final byte[] FROM = keyword("from");
    private static final byte[] TAG = keyword("tag");
    private static final byte[] CPU = keyword("cpu");
    private static final byte[] NIC = keyword("nic");

    // The operations' names as keys of labels, in lower case.
    private static final long SEND = 's' << 24 | 'e' << 16 | 'n' << 8 | 'd';
    private static final long RECV = 'r' << 24 | 'e' << 16 | 'c' << 8 | 'v';
    private static final long CALC = 'c' << 24 | 'a' << 16 | 'l' << 8 | 'c';

    private final String file;
    private final Scanner scanner;
    private final ProgramBuilder builder;
    private int ranks;
    private long blockLine;

    TextParser(String file, InputStream in, ProgramBuilder builder, ReadThresholds thresholds) throws IOException {
        this.file = file;
        this.scanner = new Scanner(file, in, thresholds);
        this.builder = builder;
    }

    /** The line ends passed so far. */
    long lines() {
        return scanner.line() - 1;
    }

    /** Reads the header, and returns the number of ranks. */
    int header() throws IOException {
        scanner.peekPastLines();
        if (!scanner.take(NUM_RANKS)) {
            throw BinaryParser.hasBinaryName(file)
                    ? BinaryParser.lacksMagicNumber(file)
                    : scanner.expected("\"num_ranks\"");
        }
        return (int) scanner.number("num_ranks", 1, Schedule.MOST_RANKS);
    }

    /** Reads blocks up to the end. */
    void blocks(int rankCount, Consumer<Program> sink) throws IOException {
        ranks = rankCount;
        while (scanner.peekPastLines() != Scanner.END) {
            blockLine = scanner.line();
            if (!scanner.take(RANK)) {
                throw scanner.expected("\"rank\"");
            }
            int rank = rank("the rank", "this block is for", 0);
            scanner.peekPastLines();
            if (!scanner.take('{')) {
                throw scanner.expected("\"{\"");
            }
            statements(rank);
            sink.accept(builder.finish(new Linker.Place(file, rank, blockLine)));
        }
    }

    private void statements(int rank) throws IOException {
        for (int next = scanner.peekPastLines(); next != '}'; next = scanner.peekPastLines()) {
            if (next == Scanner.END) {
                throw scanner.error(blockLine, "the block of rank " + rank + " is never closed with \"}\"");
            }
            statement();
        }
        scanner.take('}');
    }

    /** At over 325 bytes of bytecode, HotSpot compiles this once, and not again into the loop that calls it. */
    private void statement() throws IOException {
        long line = scanner.line() - blockLine;
        if (builder.block().isFull() || line > Integer.MAX_VALUE) {
            throw scanner.error("a rank has at most " + Statements.MOST + " statements");
        }
        long first = word("an operation or a label");
        int next = scanner.peek();
        if ((next | 0x20) == 'r' || (next | 0x20) == 'i') {
            boolean onlyStart = !scanner.take(REQUIRES);
            if (onlyStart && !scanner.take(IREQUIRES)) {
                throw scanner.expected("\":\", \"requires\" or \"irequires\"");
            }
            builder.block().require(first, word("a label"), onlyStart, (int) line);
        } else {
            boolean labelled = scanner.take(':');
            long name = labelled ? word("send, recv or calc") : first;
            long lower = name | 0x20202020;
            if (lower != SEND && lower != RECV && lower != CALC) {
                String text = builder.block().labels.text(name);
                throw scanner.error(
                        blockLine + line,
                        text.equalsIgnoreCase("rank")
                                ? "the block that starts on line " + blockLine + " lacks its \"}\""
                                : "\"" + text + "\" is not an operation"
                                        + Suggestions.hint(text, List.of("send", "recv", "calc")));
            }
            int kind = lower == SEND ? OperationGraph.SEND : lower == RECV ? OperationGraph.RECV : OperationGraph.CALC;
            operation(labelled ? first : Labels.NO_KEY, kind, (int) line);
        }
        next = scanner.peek();
        if (next != Scanner.LINE_END && next != '}') {
            throw scanner.expected("the end of the statement");
        }
    }

    private void operation(long label, int kind, int line) throws IOException {
        long amount =
                scanner.number(kind == OperationGraph.CALC ? "the length" : "the size", 0, ProgramBuilder.MOST_AMOUNT);
        int peer = kind == OperationGraph.CALC ? 0 : peer(kind == OperationGraph.SEND);
        long tag = 0;
        int cpu = 0;
        int nic = 0;
        while (scanner.peek() != Scanner.LINE_END) {
            if (kind != OperationGraph.CALC && scanner.take(TAG)) {
                tag = scanner.number("the tag", OperationGraph.ANY, Scanner.UNSIGNED);
            } else if (scanner.take(CPU)) {
                cpu = (int) scanner.number("the cpu", 0, MOST_UNIT);
            } else if (scanner.take(NIC)) {
                nic = (int) scanner.number("the nic", 0, MOST_UNIT);
            } else {
                break;
            }
        }
        builder.add(label, OperationGraph.head(kind, cpu, nic), amount, peer, tag, line);
    }

    private int peer(boolean sending) throws IOException {
        if (!scanner.take(BYTES)) {
            throw scanner.expected("\"b\" after the size");
        }
        if (!scanner.take(sending ? TO : FROM)) {
            throw scanner.expected(sending ? "\"to\"" : "\"from\"");
        }
        return sending
                ? rank("the destination", "this sends to", 0)
                : rank("the source", "this receives from", OperationGraph.ANY);
    }

    private int rank(String what, String use, int least) throws IOException {
        long line = scanner.line();
        long rank = scanner.number(what, least, ProgramBuilder.MOST_AMOUNT);
        if (rank >= ranks) {
            throw scanner.error(
                    line, use + " rank " + rank + ", which does not exist: the ranks are 0 to " + (ranks - 1));
        }
        return (int) rank;
    }

    private long word(String what) throws IOException {
        long word = scanner.word(builder.block().labels);
        if (word == Labels.NO_KEY) {
            throw scanner.expected(what);
        }
        return word;
    }

    /** The scanner compares bytes with the lower-case bit set. */
    private static byte[] keyword(String text) {
        byte[] bytes = text.getBytes(UTF_8);
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] |= 0x20;
        }
        return bytes;
    }
}
