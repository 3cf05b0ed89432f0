/** A sweep's CSV files: one class for each, which lists its columns. */
@NullMarked
package dev.nudge.sweep.table;

import org.jspecify.annotations.NullMarked;
