package dev.nudge.text.cell;

import dev.nudge.InputException;
import dev.nudge.text.Numbers;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a column of numbers that may have decimal points or commas, and thousands separators. A number such as {@code
 * 1,250} has two readings, and the other numbers in its column decide between them.
 */
public final class NumberReader implements ColumnReader {
    private static final String FORM = "[-+]?(\\d*|[1-9]\\d{0,2}([%s]\\d{3}){1,6})([%s]\\d*)?([eE][-+]?\\d+)?";
    private static final Pattern WITH_POINT = Pattern.compile(FORM.formatted(",", "."));
    private static final Pattern WITH_COMMA = Pattern.compile(FORM.formatted(".", ","));
    private static final int LONGEST_PLAIN = 40;

    private record Example(String text, long line) {}

    private final String what;
    private final String file;
    private final boolean semicolons;

    /** The first numbers that can only have a decimal point, or a decimal comma. */
    private @Nullable Example point;

    private @Nullable Example comma;

    /** The first number with a comma that was read before either was seen. */
    private @Nullable Example doubtful;

    /** The same, with a point. It is likely a separator if other numbers are {@code bare} of any mark. */
    private @Nullable Example dotted;

    private boolean bare;
    private boolean assumed;

    /**
     * @param what names one number in a message, as {@code a sample} does
     * @param semicolons whether those part the file's cells, as they do where points separate thousands
     */
    public NumberReader(String what, String file, boolean semicolons) {
        this.what = what;
        this.file = file;
        this.semicolons = semicolons;
    }

    /** Whether a text is one number under either decimal mark. */
    public static boolean isNumber(String text) {
        return WITH_POINT.matcher(text).matches() || WITH_COMMA.matcher(text).matches();
    }

    @Override
    public BigDecimal read(String cell, long line) {
        if (isPlain(cell)) {
            bare |= cell.length() <= "999".length();
            return new BigDecimal(cell);
        }
        if (cell.isEmpty()) {
            throw new CellException(what + " has no value");
        }
        try {
            return Numbers.decimal(what, withDecimalPoint(new Example(Cells.plain(cell), line)));
        } catch (InputException notANumber) {
            throw new CellException(String.valueOf(notANumber.getMessage()));
        }
    }

    @Override
    public boolean startOver() {
        boolean misread = assumed && (comma != null || (point != null && doubtful != null));
        assumed = false;
        return misread;
    }

    @Override
    public Optional<String> doubt() {
        if (point != null || comma != null) {
            return Optional.empty();
        }
        if (doubtful != null) {
            throw new InputException(twoReadings(doubtful, "comma") + "; write decimal points and no separators");
        }
        if (dotted != null && semicolons && bare) {
            throw new InputException(twoReadings(dotted, "point") + "; write no separators, or a fourth decimal");
        }
        return Optional.ofNullable(dotted)
                .filter(_ -> semicolons || bare)
                .map(number ->
                        twoReadings(number, "point") + ", and is read as the first; if it is the second, remove them");
    }

    private String twoReadings(Example number, String mark) {
        return file + ":" + number.line() + ": \"" + number.text() + "\" could have a decimal " + mark
                + " or a thousands separator";
    }

    /** Whether it is digits alone, or has a decimal point in a column that is known to have them. */
    private boolean isPlain(String cell) {
        int end = Cells.endOfDigits(cell, 0);
        if (end > 0 && point != null && cell.startsWith(".", end)) {
            end = Cells.endOfDigits(cell, end + 1);
        }
        return end > 0 && end == cell.length() && end <= LONGEST_PLAIN;
    }

    private String withDecimalPoint(Example number) {
        String text = number.text();
        boolean fitsPoint = WITH_POINT.matcher(text).matches();
        boolean fitsComma = WITH_COMMA.matcher(text).matches();
        if (!fitsPoint && !fitsComma) {
            return text;
        }
        point = point == null && !fitsComma ? number : point;
        comma = comma == null && !fitsPoint ? number : comma;
        if (point != null && comma != null) {
            throw new CellException("\"" + comma.text() + "\" at " + file + ":" + comma.line()
                    + " has a decimal comma, but \"" + point.text() + "\" at " + file + ":" + point.line()
                    + " has a decimal point; write them all in one way");
        }
        if (point == null && comma == null) {
            assumed = true;
            doubtful = doubtful == null && text.contains(",") ? number : doubtful;
            dotted = dotted == null && text.contains(".") ? number : dotted;
            return text.replace(',', '.');
        }
        return comma != null ? text.replace(".", "").replace(',', '.') : text.replace(",", "");
    }
}
