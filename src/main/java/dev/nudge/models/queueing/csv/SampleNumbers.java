package dev.nudge.models.queueing.csv;

import dev.nudge.models.queueing.document.Node;
import dev.nudge.models.queueing.time.Variate;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Reads a column of numbers that may have decimal points or commas, and thousands separators. A number such as {@code
 * 1,250} has two readings, and the other numbers in its column decide between them.
 */
final class SampleNumbers {
    /** The character before a fraction. The other one may separate thousands. */
    private enum DecimalMark {
        POINT(".", ","),
        COMMA(",", ".");

        private final String mark;
        private final String separator;

        DecimalMark(String mark, String separator) {
            this.mark = mark;
            this.separator = separator;
        }

        boolean fits(String text) {
            return (this == POINT ? WITH_POINT : WITH_COMMA).matcher(text).matches();
        }

        String plain(String text) {
            return fits(text) ? text.replace(separator, "").replace(mark, ".") : text;
        }
    }

    private static final String FORM = "[-+]?(\\d*|[1-9]\\d{0,2}([%s]\\d{3}){1,6})([%s]\\d*)?([eE][-+]?\\d+)?";
    private static final Pattern WITH_POINT = Pattern.compile(FORM.formatted(",", "."));
    private static final Pattern WITH_COMMA = Pattern.compile(FORM.formatted(".", ","));
    private static final Pattern SPACED = Pattern.compile("[1-9]\\d{0,2}([ '’\u202F]\\d{3}){1,6}([.,]\\d+)?");

    private SampleNumbers() {}

    /** Whether a text is one number under either decimal mark. */
    static boolean isNumber(String text) {
        return DecimalMark.POINT.fits(text) || DecimalMark.COMMA.fits(text);
    }

    /** Removes spaces and apostrophes between thousands, which have only one meaning. */
    static String withoutSpacing(String cell) {
        return SPACED.matcher(cell).matches() ? cell.replaceAll("[^\\d.,]", "") : cell;
    }

    static double[] read(List<Node.Scalar> cells) {
        return plain(cells).stream()
                .mapToDouble(cell -> cell.number("a sample", Variate.LONGEST))
                .toArray();
    }

    /** The cells with decimal points and no separators. */
    static List<Node.Scalar> plain(List<Node.Scalar> cells) {
        Optional<Node.Scalar> point = firstOnlyWith(DecimalMark.POINT, DecimalMark.COMMA, cells);
        Optional<Node.Scalar> comma = firstOnlyWith(DecimalMark.COMMA, DecimalMark.POINT, cells);
        return cells.stream()
                .map(cell ->
                        new Node.Scalar(cell.place(), markOf(cell, point, comma).plain(cell.text())))
                .toList();
    }

    private static DecimalMark markOf(Node.Scalar cell, Optional<Node.Scalar> point, Optional<Node.Scalar> comma) {
        String text = cell.text();
        if (text.contains(",") == text.contains(".") || !isNumber(text)) {
            return DecimalMark.COMMA.fits(text) ? DecimalMark.COMMA : DecimalMark.POINT;
        }
        if (point.isPresent() && comma.isPresent()) {
            throw comma.get()
                    .error("\"" + comma.get().text() + "\" has a decimal comma, but \""
                            + point.get().text() + "\" at " + point.get().place()
                            + " has a decimal point; write them all in one way");
        }
        if (point.isEmpty() && comma.isEmpty() && text.contains(",")) {
            throw cell.error("\"" + text
                    + "\" could have a decimal comma or a thousands separator; write decimal points and no separators");
        }
        return comma.isPresent() ? DecimalMark.COMMA : DecimalMark.POINT;
    }

    private static Optional<Node.Scalar> firstOnlyWith(DecimalMark mark, DecimalMark other, List<Node.Scalar> cells) {
        return cells.stream()
                .filter(cell -> mark.fits(cell.text()) && !other.fits(cell.text()))
                .findFirst();
    }
}
