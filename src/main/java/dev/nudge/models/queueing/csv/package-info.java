/** Columns of samples and of timestamps, from CSV files as people and spreadsheets save them. */
@NullMarked
package dev.nudge.models.queueing.csv;

import org.jspecify.annotations.NullMarked;
