/** The threads, cores and clock that workers run on. */
@NullMarked
package dev.nudge.engine.worker.machine;

import org.jspecify.annotations.NullMarked;
