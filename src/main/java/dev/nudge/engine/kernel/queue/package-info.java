/** A partition's pending events, in flat arrays: the calendar, the open window, and the sorts behind them. */
@NullMarked
package dev.nudge.engine.kernel.queue;

import org.jspecify.annotations.NullMarked;
