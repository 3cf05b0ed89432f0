/** Predicts the engine's speed on more cores than there are, by running it on a simulated machine. See docs/scaling.md. */
@NullMarked
package dev.nudge.perf.scaling;

import org.jspecify.annotations.NullMarked;
