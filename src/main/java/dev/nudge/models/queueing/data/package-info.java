/** The logs and samples that a network names. It chooses their rows and columns, and says what is doubtful in them. */
@NullMarked
package dev.nudge.models.queueing.data;

import org.jspecify.annotations.NullMarked;
