/** Chooses the worker count and protocol, and when to move PEs, from measurements. It starts no thread. */
@NullMarked
package dev.nudge.engine.tuner;

import org.jspecify.annotations.NullMarked;
