package dev.nudge.models.fabric.topology;

import dev.nudge.InputException;
import dev.nudge.text.Numbers;
import dev.nudge.text.Suggestions;
import dev.nudge.text.TextFiles;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.StringTokenizer;
import java.util.function.Consumer;

/** The words of one line of a topology or a connection matrix, read from left to right. */
public final class Line {
    private static final int MOST_QUOTED = 40;

    private final Path file;
    private final int number;
    private final StringTokenizer words;

    private Line(Path file, int number, String text) {
        this.file = file;
        this.number = number;
        int comment = text.indexOf('#');
        this.words = new StringTokenizer((comment < 0 ? text : text.substring(0, comment)).replace("->", " -> "));
    }

    /** Hands over each line of a file that holds more than a comment. */
    public static void forEach(Path file, int mostBytes, Consumer<Line> reader) {
        int number = 0;
        for (String text : (Iterable<String>) TextFiles.read(file, mostBytes).lines()::iterator) {
            Line line = new Line(file, ++number, text);
            if (line.hasMore()) {
                reader.accept(line);
            }
        }
    }

    public int number() {
        return number;
    }

    public boolean hasMore() {
        return words.hasMoreTokens();
    }

    /** The next word in lower case. {@code what} names it if it is missing. */
    public String word(String what) {
        if (!hasMore()) {
            throw error(what + " needs a value");
        }
        return words.nextToken().toLowerCase(Locale.ROOT);
    }

    public long whole(String what, long least, long most) {
        return whole(what, word(what), least, most);
    }

    public long whole(String what, String word, long least, long most) {
        try {
            return Numbers.whole(what, word, least, most);
        } catch (InputException wrong) {
            throw error(String.valueOf(wrong.getMessage()));
        }
    }

    /** A size, which may have a unit. */
    public long bytes(String what, long most) {
        String word = hasMore() ? words.nextToken() : word(what);
        boolean hasUnit = Character.isLetter(word.charAt(word.length() - 1));
        return whole(what, hasUnit ? Quantity.BYTES.withoutUnit(place() + what, word) : word, 0, most);
    }

    public double decimal(String what, double least, double most) {
        String word = word(what);
        double value = Numbers.decimal(place() + what, word).doubleValue();
        if (value < least || value > most) {
            throw error(what + " must be from " + plain(least) + " to " + plain(most) + ", but is " + word);
        }
        return value;
    }

    public void requireEnd() {
        if (hasMore()) {
            throw error("unexpected " + quoted(words.nextToken()) + " at the end of the line");
        }
    }

    public InputException unknown(String word, List<String> known) {
        return error("unknown word " + quoted(word) + Suggestions.hint(word, known));
    }

    public InputException error(String cause) {
        return new InputException(place() + cause);
    }

    /** A number without an exponent or a needless fraction. */
    public static String plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }

    private String place() {
        return file + ":" + number + ": ";
    }

    private static String quoted(String word) {
        String start = word.length() > MOST_QUOTED ? word.substring(0, MOST_QUOTED) + "..." : word;
        return '"' + start.replaceAll("\\p{Cntrl}", "?") + '"';
    }
}
