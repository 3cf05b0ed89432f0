/** The queues that carry messages from one worker to another. Each has one writer and one reader. */
@NullMarked
package dev.nudge.engine.exchange.ring;

import org.jspecify.annotations.NullMarked;
