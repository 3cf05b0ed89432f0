/**
 * Sweeps. A {@code Grid} lists the runs, an {@code Experiment} turns each into an {@code Outcome}, {@code Lanes} share
 * the cores among them, and a {@code Journal} keeps them. The tables are a function of the grid and the outcomes alone,
 * which is why it never shows who ran what, or how often the sweep was killed. Needs none of the command's libraries.
 */
@NullMarked
package dev.nudge.sweep;

import org.jspecify.annotations.NullMarked;
