/** Cuts a phase's PEs into partitions, deals those out to workers, and lists the channels between them. */
@NullMarked
package dev.nudge.engine.plan;

import org.jspecify.annotations.NullMarked;
