/** What a scenario keeps from one run to the next: how to avoid that, and how to notice it. */
@NullMarked
package dev.nudge.engine.state;

import org.jspecify.annotations.NullMarked;
