/** Off-heap memory, and the single words in it that workers share: bounds and doorbells. */
@NullMarked
package dev.nudge.engine.exchange.shared;

import org.jspecify.annotations.NullMarked;
