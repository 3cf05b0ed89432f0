package dev.nudge.models.goal;

import dev.nudge.InputException;
import dev.nudge.text.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** The tokens of GOAL text. The buffer always holds whole lines, so only a line end needs to check for its end. */
final class Scanner {
    static final int END = -1;
    static final int LINE_END = '\n';

    private static final int LONGEST_LINE = 1 << 20;
    private static final boolean[] IN_WORD = new boolean[256];

    static {
        for (int c = 0; c < 128; c++) {
            IN_WORD[c] = Character.isLetterOrDigit(c) || c == '_' || c == '.' || c == '-';
        }
    }

    private final String file;
    private final InputStream in;
    private byte[] buffer = new byte[1 << 16];
    private int at;

    /** Just past the last whole line, and past the last byte read. */
    private int limit;

    private int filled;
    private boolean exhausted;
    private long line = 1;

    Scanner(String file, InputStream in) {
        this.file = file;
        this.in = in;
    }

    long line() {
        return line;
    }

    InputException error(String cause) {
        return error(line, cause);
    }

    InputException error(long where, String cause) {
        return new InputException(file + ":" + where + ": " + cause);
    }

    /** The error for what comes next, when something else should have. */
    InputException expected(String what) throws IOException {
        int next = peek();
        int end = at;
        while (next != END && end < at + 24 && (buffer[end] & 0xFF) > ' ') {
            end++;
        }
        String found = end > at
                ? "\"" + TextFiles.decode(buffer, at, end) + "\""
                : next == END ? "the end of the file" : next == LINE_END ? "the end of the line" : "byte " + next;
        return error("expected " + what + ", but found " + found);
    }

    /** Skips spaces and comments, and returns the next byte, {@link #LINE_END} or {@link #END}. */
    int peek() throws IOException {
        if (at < limit) {
            at += buffer[at] == ' ' ? 1 : 0;
            int c = buffer[at];
            if (c > '/' || c == '\n') {
                return c;
            }
        }
        return peekPastBlanks();
    }

    /** As {@link #peek}, past line ends too. */
    int peekPastLines() throws IOException {
        int c;
        while ((c = peek()) == LINE_END) {
            passLineEnd();
        }
        return c;
    }

    boolean take(char wanted) throws IOException {
        boolean there = peek() == wanted;
        at += there ? 1 : 0;
        return there;
    }

    /** Takes a keyword, given in lower case, if it comes next in any case and no letter follows it. */
    boolean take(byte[] keyword) throws IOException {
        if (peek() == END) {
            return false;
        }
        int length = keyword.length;
        for (int i = 0; i < length; i++) {
            if ((buffer[at + i] | 0x20) != keyword[i]) {
                return false;
            }
        }
        int next = buffer[at + length] | 0x20;
        boolean whole = next < 'a' || next > 'z';
        at += whole ? length : 0;
        return whole;
    }

    /** Takes a word and returns its key, or {@link Labels#NO_KEY} if no word comes next. */
    long word(Labels labels) throws IOException {
        if (peek() == END) {
            return Labels.NO_KEY;
        }
        byte[] bytes = buffer;
        int start = at;
        int end = start;
        long key = 0;
        for (; IN_WORD[bytes[end] & 0xFF]; end++) {
            key = key << 8 | bytes[end];
        }
        at = end;
        return end - start <= Long.BYTES && bytes[end] >= 0 ? key : longWord(start, key, labels);
    }

    /** Takes a whole number from {@code least} up to {@code most}. */
    long number(String what, long least, long most) throws IOException {
        boolean negative = take('-');
        int c = peek();
        if (c < '0' || c > '9') {
            throw expected(what);
        }
        long value = 0;
        int start = at;
        for (; (c = buffer[at] - '0') >= 0 && c <= 9; at++) {
            value = value > Long.MAX_VALUE / 16 ? Long.MAX_VALUE : value * 10 + c;
        }
        value = negative ? -value : value;
        if (value < least || value > most) {
            throw error(what + " must be from " + least + " to " + most + ", but is " + (negative ? "-" : "")
                    + TextFiles.decode(buffer, start, Math.min(at, start + 30)));
        }
        return value;
    }

    private long longWord(int start, long shortKey, Labels labels) {
        int ascii = at;
        while (IN_WORD[buffer[at] & 0xFF] || (buffer[at] < 0 && hardSpace() == 0)) {
            at++;
        }
        return at == ascii && at - start <= Long.BYTES ? shortKey : labels.keyOf(TextFiles.decode(buffer, start, at));
    }

    /** The length of the no-break space or stray byte-order mark that comes next, or 0. */
    private int hardSpace() {
        int c = buffer[at] & 0xFF;
        if (c == 0xEF && buffer[at + 1] == (byte) 0xBB && buffer[at + 2] == (byte) 0xBF) {
            return 3;
        }
        if (c == 0xA0) {
            return at > 0 && buffer[at - 1] < 0 && buffer[at - 1] != (byte) 0xA0 ? 0 : 1;
        }
        return c == 0xC2 && buffer[at + 1] == (byte) 0xA0 ? 2 : 0;
    }

    private int peekPastBlanks() throws IOException {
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
            } else if (hardSpace() > 0) {
                at += hardSpace();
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
