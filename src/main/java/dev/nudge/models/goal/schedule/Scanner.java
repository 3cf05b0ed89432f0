package dev.nudge.models.goal.schedule;

import dev.nudge.InputException;
import dev.nudge.text.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** The tokens of GOAL text. The buffer always holds whole lines, so only a line end needs to check for its end. */
final class Scanner {
    static final int END = -1;
    static final int LINE_END = '\n';

    /** As the upper limit of a {@link #number}: 2^64 - 1. */
    static final long UNSIGNED = -1;

    private static final int DIGITS_THAT_FIT = 18;
    private static final int LONGEST_LINE = 1 << 20;
    private static final boolean[] IN_WORD = new boolean[256];

    static {
        for (int c = 0; c < 128; c++) {
            IN_WORD[c] = Character.isLetterOrDigit(c) || c == '_' || c == '.' || c == '-';
        }
    }

    private final String file;
    private final InputStream in;
    private final int shortLabel;
    private byte[] buffer;

    /** Where the next token starts, and what {@link #peek} says of it. */
    private int at;

    private int next;

    /** Just past the last whole line, and past the last byte read. */
    private int limit;

    private int filled;
    private boolean exhausted;
    private long line = 1;

    Scanner(String file, InputStream in, ReadThresholds thresholds) throws IOException {
        this.buffer = new byte[thresholds.bufferBytes()];
        this.shortLabel = thresholds.shortLabel();
        this.file = file;
        this.in = in;
        this.next = passBlanks();
    }

    long line() {
        return line;
    }

    InputException error(String cause) {
        return error(line, cause);
    }

    InputException error(long where, String cause) {
        return error(file, where, cause);
    }

    static InputException error(String file, long where, String cause) {
        return new InputException(file + ":" + where + ": " + cause);
    }

    /** The error for what comes next, when something else should have. */
    InputException expected(String what) {
        int end = at;
        while (next != END && end < at + 24 && (buffer[end] & 0xFF) > ' ') {
            end++;
        }
        String found = end > at
                ? "\"" + TextFiles.decode(buffer, at, end) + "\""
                : next == END ? "the end of the file" : next == LINE_END ? "the end of the line" : "byte " + next;
        return error("expected " + what + ", but found " + found);
    }

    /** The first byte of what comes next, past spaces and comments, or {@link #LINE_END} or {@link #END}. */
    int peek() {
        return next;
    }

    /** Moves past line ends, and then is as {@link #peek}. */
    int peekPastLines() throws IOException {
        while (next == LINE_END) {
            passLineEnd();
            if (at < limit) {
                moveTo(at);
            } else {
                next = passBlanks();
            }
        }
        return next;
    }

    boolean take(char wanted) throws IOException {
        if (next != wanted) {
            return false;
        }
        moveTo(at + 1);
        return true;
    }

    /** Takes a keyword, given in lower case, if it comes next in any case and no letter follows it. */
    boolean take(byte[] keyword) throws IOException {
        if ((next | 0x20) != keyword[0]) {
            return false;
        }
        byte[] bytes = buffer;
        int end = at + 1;
        for (int i = 1; i < keyword.length; i++) {
            if ((bytes[end++] | 0x20) != keyword[i]) {
                return false;
            }
        }
        if ((char) ((bytes[end] | 0x20) - 'a') <= 'z' - 'a') {
            return false;
        }
        moveTo(end);
        return true;
    }

    /** Takes a word and returns its key, or {@link Labels#NO_KEY} if no word comes next. */
    long word(Labels labels) throws IOException {
        if (next == END) {
            return Labels.NO_KEY;
        }
        byte[] bytes = buffer;
        int end = at;
        long key = 0;
        int c;
        for (; IN_WORD[(c = bytes[end]) & 0xFF]; end++) {
            key = key << 8 | c;
        }
        if (end - at > shortLabel || c < 0) {
            return longWord(end, key, labels);
        }
        moveTo(end);
        return key;
    }

    /**
     * Takes a whole number from {@code least} up to {@code most}, which is unsigned. At over 325 bytes of bytecode, HotSpot
     * compiles this once, and not again for each place in the grammar that has a number.
     */
    long number(String what, long least, long most) throws IOException {
        boolean negative = next == '-' && take('-');
        if (next < '0' || next > '9') {
            throw expected(what);
        }
        byte[] bytes = buffer;
        int end = at;
        long magnitude = 0;
        for (char digit; (digit = (char) (bytes[end] - '0')) <= 9; end++) {
            magnitude = magnitude * 10 + digit;
        }
        boolean inRange = negative
                ? magnitude >= 0 && -magnitude >= least
                : Long.compareUnsigned(magnitude, most) <= 0 && (magnitude >= least || magnitude < 0);
        if (end - at > DIGITS_THAT_FIT) {
            // The sum above may have wrapped around.
            long sum = 0;
            for (int place = at; place < end; place++) {
                long tens = sum * 10;
                inRange &= Math.unsignedMultiplyHigh(sum, 10) == 0;
                sum = tens + bytes[place] - '0';
                inRange &= Long.compareUnsigned(sum, tens) >= 0;
            }
        }
        if (!inRange) {
            throw error(what + " must be from " + least + " to " + Long.toUnsignedString(most) + ", but is "
                    + (negative ? "-" : "") + TextFiles.decode(bytes, at, Math.min(end, at + 30)));
        }
        moveTo(end);
        return negative ? -magnitude : magnitude;
    }

    /** Goes on from a place in the line to the next token. Nearly always that is there, or one space further. */
    private void moveTo(int place) throws IOException {
        int c = buffer[place];
        if (c == ' ') {
            c = buffer[++place];
        }
        at = place;
        next = c > '/' || c == '\n' ? c : passBlanks();
    }

    private long longWord(int asciiEnd, long asciiKey, Labels labels) throws IOException {
        int start = at;
        at = asciiEnd;
        while (IN_WORD[buffer[at] & 0xFF] || (buffer[at] < 0 && noBreakSpace() == 0)) {
            at++;
        }
        long key = at == asciiEnd && at - start <= shortLabel
                ? asciiKey
                : labels.keyOf(TextFiles.decode(buffer, start, at));
        moveTo(at);
        return key;
    }

    /** The length of the no-break space or stray byte-order mark that comes next, or 0. */
    private int noBreakSpace() {
        int c = buffer[at] & 0xFF;
        if (c == 0xEF && buffer[at + 1] == (byte) 0xBB && buffer[at + 2] == (byte) 0xBF) {
            return 3;
        }
        if (c == 0xA0) {
            return at > 0 && buffer[at - 1] < 0 && buffer[at - 1] != (byte) 0xA0 ? 0 : 1;
        }
        return c == 0xC2 && buffer[at + 1] == (byte) 0xA0 ? 2 : 0;
    }

    private int passBlanks() throws IOException {
        while (at < limit || refill()) {
            int c = buffer[at] & 0xFF;
            if (c == '\n' || c == '\r') {
                return LINE_END;
            } else if (c == ' ' || c == '\t' || c == '\f' || c == 0x1A) {
                at++;
            } else if (c == '/' && buffer[at + 1] == '/') {
                while (buffer[at] != '\n' && buffer[at] != '\r') {
                    at++;
                }
            } else if (c == '/' && buffer[at + 1] == '*') {
                passComment();
            } else if (noBreakSpace() > 0) {
                at += noBreakSpace();
            } else {
                return c;
            }
        }
        return END;
    }

    private void passComment() throws IOException {
        long opened = line;
        at += 2;
        while (at < limit || refill()) {
            if (buffer[at] == '\n' || buffer[at] == '\r') {
                passLineEnd();
            } else if (buffer[at++] == '*' && buffer[at] == '/') {
                at++;
                return;
            }
        }
        throw error(opened, "this comment is never closed");
    }

    private void passLineEnd() {
        line++;
        if (buffer[at++] == '\r' && at < limit && buffer[at] == '\n') {
            at++;
        }
    }

    private boolean refill() throws IOException {
        System.arraycopy(buffer, limit, buffer, 0, filled - limit);
        filled -= limit;
        at = 0;
        limit = 0;
        while (limit == 0 && !exhausted) {
            if (filled == buffer.length - 1) {
                if (filled >= LONGEST_LINE) {
                    throw error("this line is longer than the limit of " + (LONGEST_LINE >> 20) + " MB");
                }
                buffer = Arrays.copyOf(buffer, 2 * buffer.length);
            }
            int wanted = buffer.length - 1 - filled;
            int count = in.readNBytes(buffer, filled, wanted);
            filled += count;
            exhausted = count < wanted;
            if (exhausted && filled > 0 && buffer[filled - 1] != '\n') {
                buffer[filled++] = '\n';
            }
            // A carriage return at the very end may be half of a line end.
            limit = filled;
            while (limit > 0 && buffer[limit - 1] != '\n' && (buffer[limit - 1] != '\r' || limit == filled)) {
                limit--;
            }
        }
        return limit > 0;
    }
}
