package dev.nudge.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nudge.InputException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;

/** The one place that decides how an input file is encoded. */
public final class TextFiles {
    /** The bytes that {@link #detect} wants to see. */
    public static final int HEAD = 256;

    static final Charset LEGACY = Charset.forName("windows-1252");

    /** A character set, and the length of the byte-order mark before the text. UTF-8 also stands for any code page. */
    public record Encoding(Charset charset, int mark) {}

    private TextFiles() {}

    /** Tells the encoding from the first bytes: by a byte-order mark, or by where ASCII has left zeros. */
    public static Encoding detect(byte[] head) {
        for (Charset charset : List.of(
                UTF_8,
                StandardCharsets.UTF_32LE,
                StandardCharsets.UTF_32BE,
                StandardCharsets.UTF_16LE,
                StandardCharsets.UTF_16BE)) {
            byte[] mark = "\uFEFF".getBytes(charset);
            if (head.length >= mark.length && Arrays.equals(head, 0, mark.length, mark, 0, mark.length)) {
                return new Encoding(charset, mark.length);
            }
        }
        int[] zeros = new int[2];
        for (int i = 0; i < Math.min(head.length, HEAD); i++) {
            zeros[i & 1] += head[i] == 0 ? 1 : 0;
        }
        int some = Math.min(head.length, HEAD) / 8;
        if (zeros[0] > some != zeros[1] > some) {
            return new Encoding(zeros[0] > some ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE, 0);
        }
        return new Encoding(UTF_8, 0);
    }

    /** Reads a whole file of at most {@code limit} bytes, with every line ending in {@code \n}. */
    public static String read(Path file, int limit) {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(limit + 1);
        } catch (IOException failure) {
            throw unreadable(file, failure);
        }
        if (bytes.length > limit) {
            throw new InputException(file + " is larger than the limit of " + (limit >> 20) + " MB");
        }
        Encoding encoding = detect(bytes);
        String text = encoding.charset().equals(UTF_8)
                ? decode(bytes, encoding.mark(), bytes.length)
                : new String(bytes, encoding.mark(), bytes.length - encoding.mark(), encoding.charset());
        return plain(text).replace("\r\n", "\n").replace('\r', '\n');
    }

    /** A text with its accents composed, and without the invisible characters that editors leave. */
    static String plain(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFC)
                .replace('\u00A0', ' ')
                .replace("\uFEFF", "")
                .replace("\u001A", "");
    }

    /** Decodes bytes as UTF-8 or, if they are not that, as Windows-1252. */
    public static String decode(byte[] bytes, int from, int to) {
        try {
            return UTF_8.newDecoder()
                    .decode(ByteBuffer.wrap(bytes, from, to - from))
                    .toString();
        } catch (CharacterCodingException legacy) {
            return new String(bytes, from, to - from, LEGACY);
        }
    }

    /** The text of a stream without its byte-order mark, in UTF-8 or else the single-byte code page that it came in. */
    public static InputStream narrow(InputStream stream) throws IOException {
        BufferedInputStream in = new BufferedInputStream(stream);
        in.mark(HEAD);
        Encoding encoding = detect(in.readNBytes(HEAD));
        in.reset();
        in.skipNBytes(encoding.mark());
        return encoding.charset().equals(UTF_8) ? in : new Transcoder(new InputStreamReader(in, encoding.charset()));
    }

    /** The error for a file that could not be read. */
    public static InputException unreadable(Path file, IOException failure) {
        String reason = switch (failure) {
            case NoSuchFileException _ -> "there is no such file";
            case AccessDeniedException _ -> "permission denied";
            default -> String.valueOf(failure.getMessage());
        };
        return new InputException("cannot read " + file + ": " + reason, failure);
    }

    private static final class Transcoder extends InputStream {
        private final Reader reader;
        private final char[] chars = new char[8192];
        private ByteBuffer bytes = ByteBuffer.allocate(0);

        Transcoder(Reader reader) {
            this.reader = reader;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            while (!bytes.hasRemaining()) {
                int count = reader.read(chars, 0, chars.length - 1);
                if (count < 0) {
                    return -1;
                }
                if (Character.isHighSurrogate(chars[count - 1])) {
                    count += Math.max(0, reader.read(chars, count, 1));
                }
                bytes = UTF_8.encode(CharBuffer.wrap(chars, 0, count));
            }
            int count = Math.min(length, bytes.remaining());
            bytes.get(into, offset, count);
            return count;
        }
    }
}
