/**
 * The reference executor: one queue, one event at a time, in order. It is the tests' oracle, so it is written to be
 * plainly right and shares no scheduling code with the kernel.
 */
@NullMarked
package dev.nudge.engine.reference;

import org.jspecify.annotations.NullMarked;
