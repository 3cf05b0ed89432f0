package dev.nudge.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** A file of data of any size, perhaps compressed with gzip, which can be read from its start any number of times. */
public final class InputFile {
    private static final int BLOCK = 1 << 16;
    private static final int MOST_FIRST_LINES = 200;
    private static final Pattern XML_ENCODING = Pattern.compile("\\s*<\\?xml[^>]*encoding=[\"']([a-zA-Z][\\w.-]*)");

    /** A terminal's colours, and the zeros that pad fields of fixed width. */
    private static final Pattern UNSEEN = Pattern.compile("\\e\\[[\\d;]*m|\\x00");

    private final Path path;

    /** All the bytes of a pipe, which cannot be read twice. */
    private final byte @Nullable [] piped;

    private @Nullable Charset codePage;
    private boolean guessed;

    public InputFile(Path path) throws IOException {
        this.path = path;
        this.piped = Files.isRegularFile(path) ? null : Files.readAllBytes(path);
    }

    public Path path() {
        return path;
    }

    /** Its bytes, uncompressed. */
    public InputStream bytes() throws IOException {
        InputStream in =
                new BufferedInputStream(piped == null ? Files.newInputStream(path) : new ByteArrayInputStream(piped));
        in.mark(2);
        boolean compressed = (in.read() | in.read() << Byte.SIZE) == GZIPInputStream.GZIP_MAGIC;
        in.reset();
        return compressed ? new BufferedInputStream(new GZIPInputStream(in, BLOCK)) : in;
    }

    /** Its text, in whatever encoding it has. */
    public Reader text() throws IOException {
        return new Text(TextFiles.narrow(bytes()));
    }

    /** Enough of its lines to tell its format. */
    public List<String> firstLines() throws IOException {
        try (Reader text = text()) {
            char[] block = new char[BLOCK];
            return new String(block, 0, Math.max(0, text.read(block)))
                    .lines()
                    .limit(MOST_FIRST_LINES)
                    .toList();
        }
    }

    /** The code page that the text so far was taken to be in, if it is not Unicode and does not name its own. */
    public Optional<Charset> guessedCodePage() {
        return guessed ? Optional.ofNullable(codePage) : Optional.empty();
    }

    private String decode(byte[] block, int length) {
        int ascii = 0;
        while (ascii < length && (block[ascii] >= ' ' || Character.isWhitespace(block[ascii]))) {
            ascii++;
        }
        if (ascii == length) {
            return new String(block, 0, length, ISO_8859_1);
        }
        try {
            return plain(
                    UTF_8.newDecoder().decode(ByteBuffer.wrap(block, 0, length)).toString());
        } catch (CharacterCodingException notUnicode) {
            if (codePage == null) {
                codePage = CodePages.guess(block, length);
                guessed = true;
            }
            return plain(CodePages.decode(block, length, codePage));
        }
    }

    private static String plain(String text) {
        return UNSEEN.matcher(TextFiles.plain(text)).replaceAll("");
    }

    private void noteDeclaredCodePage(String start) {
        Matcher declared = XML_ENCODING.matcher(start);
        if (declared.lookingAt()
                && Charset.isSupported(declared.group(1))
                && !Charset.forName(declared.group(1)).name().matches("UTF.*|US-ASCII")) {
            codePage = Charset.forName(declared.group(1));
        }
    }

    /** Decodes a block at a time, and ends each block where no character is cut in two. */
    private final class Text extends Reader {
        private final InputStream in;
        private final byte[] block = new byte[BLOCK];
        private int carried;
        private boolean started;
        private String decoded = "";
        private int taken;

        Text(InputStream in) {
            this.in = in;
        }

        @Override
        public int read(char[] into, int offset, int length) throws IOException {
            while (taken == decoded.length()) {
                if (!decodeBlock()) {
                    return -1;
                }
            }
            int count = Math.min(length, decoded.length() - taken);
            decoded.getChars(taken, taken + count, into, offset);
            taken += count;
            return count;
        }

        @Override
        public void close() throws IOException {
            in.close();
        }

        private boolean decodeBlock() throws IOException {
            int filled = carried + in.readNBytes(block, carried, BLOCK - carried);
            if (!started) {
                started = true;
                noteDeclaredCodePage(new String(block, 0, Math.min(filled, TextFiles.HEAD), ISO_8859_1));
            }
            int end = filled < BLOCK ? filled : endOfLastBelow((byte) ' ', endOfLastBelow((byte) '0', BLOCK));
            decoded = decode(block, end);
            taken = 0;
            carried = filled - end;
            System.arraycopy(block, end, block, 0, carried);
            return filled > 0;
        }

        /** Line ends and punctuation are below the digits, and are part of no other character in any code page. */
        private int endOfLastBelow(byte bound, int otherwise) {
            for (int at = BLOCK - 1; at >= 0; at--) {
                if (block[at] >= 0 && block[at] < bound && block[at] != '\t') {
                    return at + 1;
                }
            }
            return otherwise;
        }
    }
}
