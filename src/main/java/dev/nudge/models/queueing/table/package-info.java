/** Turns a file in any known format into a table: it finds the header and the data, and streams the rows. */
@NullMarked
package dev.nudge.models.queueing.table;

import org.jspecify.annotations.NullMarked;
