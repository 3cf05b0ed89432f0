/** What one cell of a table can hold: a number, a length of time or a timestamp, as people write them. */
@NullMarked
package dev.nudge.text.cell;

import org.jspecify.annotations.NullMarked;
