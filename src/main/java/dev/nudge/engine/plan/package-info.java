/** Cuts a phase's PEs into partitions, assigns those to workers, and lists the channels between them. */
@NullMarked
package dev.nudge.engine.plan;

import org.jspecify.annotations.NullMarked;
