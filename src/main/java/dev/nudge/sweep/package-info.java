/**
 * Sweeps. A {@code Grid} lists the runs, an {@code Experiment} turns each into an outcome, and the {@code RunScheduler}
 * shares the cores among them. {@code journal} stores the outcomes, and {@code table} writes the CSV files, which depend
 * on the grid and the outcomes alone. Needs none of the command's libraries, and never names the API's {@code Sweep}.
 */
@NullMarked
package dev.nudge.sweep;

import org.jspecify.annotations.NullMarked;
