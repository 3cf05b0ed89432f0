package dev.nudge.models.goal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nudge.text.Suggestions;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.function.Consumer;

/** The grammar of GOAL, over a whole file or over a piece of one that starts and ends between blocks. */
final class Parser {
    static final int MOST_RANKS = 1 << 22;

    private static final long MOST_AMOUNT = 1_000_000_000_000_000_000L;
    private static final int MOST_UNIT = 255;
    private static final long MOST_TAG = 0xFFFF_FFFFL;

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
    private static final int NO_KIND = -1;

    private final Scanner scanner;
    private final Assembler assembler;
    private int ranks;
    private long blockLine;

    Parser(String file, InputStream in, Assembler assembler) throws IOException {
        this.scanner = new Scanner(file, in);
        this.assembler = assembler;
    }

    /** The line ends passed so far. */
    long lines() {
        return scanner.line() - 1;
    }

    /** Reads the header, and returns the number of ranks. */
    int header() throws IOException {
        scanner.peekPastLines();
        if (!scanner.take(NUM_RANKS)) {
            throw scanner.expected("\"num_ranks\"");
        }
        return (int) scanner.number("num_ranks", 1, MOST_RANKS);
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
            sink.accept(assembler.finish(new Linker.Place(scanner, rank, blockLine)));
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

    private void statement() throws IOException {
        long line = scanner.line() - blockLine;
        if (assembler.block().isFull() || line > Integer.MAX_VALUE) {
            throw scanner.error("a rank has at most " + Statements.MOST + " statements");
        }
        long word = word("an operation or a label");
        int next = scanner.peek();
        if (next == ':') {
            scanner.take(':');
            operation(word, word("send, recv or calc"), (int) line);
        } else if ((next | 0x20) != 'r' && (next | 0x20) != 'i') {
            operation(Labels.NO_KEY, word, (int) line);
        } else {
            boolean onlyStart = !scanner.take(REQUIRES);
            if (onlyStart && !scanner.take(IREQUIRES)) {
                throw scanner.expected("\":\", \"requires\" or \"irequires\"");
            }
            assembler.block().require(word, word("a label"), onlyStart, (int) line);
        }
        next = scanner.peek();
        if (next != Scanner.LINE_END && next != '}') {
            throw scanner.expected("the end of the statement");
        }
    }

    private void operation(long label, long name, int line) throws IOException {
        long lower = name | 0x20202020;
        int kind = lower == SEND ? Script.SEND : lower == RECV ? Script.RECV : lower == CALC ? Script.CALC : NO_KIND;
        if (kind == NO_KIND) {
            String text = assembler.block().labels.text(name);
            throw scanner.error(
                    blockLine + line,
                    text.equalsIgnoreCase("rank")
                            ? "the block that starts on line " + blockLine + " lacks its \"}\""
                            : "\"" + text + "\" is not an operation"
                                    + Suggestions.hint(text, List.of("send", "recv", "calc")));
        }
        long amount = scanner.number(kind == Script.CALC ? "the length" : "the size", 0, MOST_AMOUNT);
        int operand = kind == Script.CALC ? (int) amount & Integer.MAX_VALUE : peer(kind == Script.SEND);
        assembler.operand(operand);
        int tag = 0;
        int cpu = 0;
        int nic = 0;
        while (scanner.peek() != Scanner.LINE_END) {
            if (kind != Script.CALC && scanner.take(TAG)) {
                tag = (int) scanner.number("the tag", Script.ANY, MOST_TAG);
            } else if (scanner.take(CPU)) {
                cpu = (int) scanner.number("the cpu", 0, MOST_UNIT);
            } else if (scanner.take(NIC)) {
                nic = (int) scanner.number("the nic", 0, MOST_UNIT);
            } else {
                break;
            }
        }
        assembler
                .block()
                .add(label, Script.head(kind, cpu, nic), kind == Script.CALC ? amount - operand : amount, tag, line);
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
                : rank("the source", "this receives from", Script.ANY);
    }

    private int rank(String what, String use, int least) throws IOException {
        long line = scanner.line();
        long rank = scanner.number(what, least, MOST_AMOUNT);
        if (rank >= ranks) {
            throw scanner.error(
                    line, use + " rank " + rank + ", which does not exist: the ranks are 0 to " + (ranks - 1));
        }
        return (int) rank;
    }

    private long word(String what) throws IOException {
        long word = scanner.word(assembler.block().labels);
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
