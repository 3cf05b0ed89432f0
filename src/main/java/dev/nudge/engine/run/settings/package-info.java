/** Everything about a run but its model: the seed, the engine's options, and who watches. */
@NullMarked
package dev.nudge.engine.run.settings;

import org.jspecify.annotations.NullMarked;
