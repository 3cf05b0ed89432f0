package dev.nudge.text.cell;

/** A cell that cannot be read. Whoever knows its place turns this into an error that names the place. */
public final class CellException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public CellException(String cause) {
        super(cause);
    }

    /** {@code fault} goes on from the cell's text, as {@code is not a timestamp} does. */
    static CellException of(String text, String fault) {
        return new CellException("\"" + text + "\" " + fault);
    }
}
