/** Schedules in SPCL's GOAL format, timed by the LogGOPS model. Files become programs, which ranks then carry out. */
@NullMarked
package dev.nudge.models.goal;

import org.jspecify.annotations.NullMarked;
