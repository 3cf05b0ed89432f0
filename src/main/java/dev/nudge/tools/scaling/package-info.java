/** Measures how the engine's speed on this machine grows with the number of workers. */
@NullMarked
package dev.nudge.tools.scaling;

import org.jspecify.annotations.NullMarked;
