/** How a run stops early, from any thread, and says why. */
@NullMarked
package dev.nudge.engine.run.failure;

import org.jspecify.annotations.NullMarked;
