/**
 * Schedules in SPCL's GOAL format as a scenario. The package {@code schedule} reads them, and {@code replay} times them by
 * the LogGOPS model or on a packet-level fabric.
 */
@NullMarked
package dev.nudge.models.goal;

import org.jspecify.annotations.NullMarked;
