/** The parallel executor: each worker's loop, and the handover from one layout to the next. */
@NullMarked
package dev.nudge.engine.worker;

import org.jspecify.annotations.NullMarked;
