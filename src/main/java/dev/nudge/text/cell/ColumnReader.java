package dev.nudge.text.cell;

import java.math.BigDecimal;
import java.util.Optional;

/**
 * Reads the cells of one column in turn. One cell can show how the others are meant, as {@code 13/2/2024} does for {@code
 * 1/2/2024}, so a reader may find that it has to be given the column again.
 */
public interface ColumnReader {
    /**
     * A cell's exact value, since nanoseconds since 1970 have more digits than a double.
     *
     * @throws CellException if it has none
     */
    BigDecimal read(String cell, long line);

    /** Whether the values since the last call must be read again. It remembers what it has learnt. */
    boolean startOver();

    /** Fails if the whole column could be read in two ways. If one of them is far likelier, it gives a warning. */
    Optional<String> doubt();
}
