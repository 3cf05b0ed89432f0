/** A partition's processes: their mailboxes, which of them is ready, and when a read may return. */
@NullMarked
package dev.nudge.engine.kernel.process;

import org.jspecify.annotations.NullMarked;
