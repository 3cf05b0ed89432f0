/** Times as a file gives them: distributions and schedules, and the tick to which they are rounded. */
@NullMarked
package dev.nudge.models.queueing.time;

import org.jspecify.annotations.NullMarked;
