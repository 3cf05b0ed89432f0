/** Times a schedule by the LogGOPS model, with one handler to a rank, or on a packet-level fabric. It is not part of the API. */
@NullMarked
package dev.nudge.models.goal.replay;

import org.jspecify.annotations.NullMarked;
