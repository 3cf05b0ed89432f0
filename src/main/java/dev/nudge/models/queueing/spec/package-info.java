/** What a network's file says, as checked and immutable records, and the readers that make them. */
@NullMarked
package dev.nudge.models.queueing.spec;

import org.jspecify.annotations.NullMarked;
