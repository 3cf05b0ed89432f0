/** The state of one run that outlives its phases, and the contract of an executor. It schedules nothing. */
@NullMarked
package dev.nudge.engine.run;

import org.jspecify.annotations.NullMarked;
