/** Decides whether a history of concurrent operations is linearizable. It knows nothing of the simulation. */
@NullMarked
package dev.nudge.tools.explore.history;

import org.jspecify.annotations.NullMarked;
