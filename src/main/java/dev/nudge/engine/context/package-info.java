/** What a PE's calls mean: the checks, ordering keys and digest that both executors share. */
@NullMarked
package dev.nudge.engine.context;

import org.jspecify.annotations.NullMarked;
