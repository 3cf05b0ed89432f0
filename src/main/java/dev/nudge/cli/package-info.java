/** The {@code nudge} command. Results go to standard output; progress, warnings and errors to standard error. */
@NullMarked
package dev.nudge.cli;

import org.jspecify.annotations.NullMarked;
