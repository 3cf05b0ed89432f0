/**
 * The state of one run and the rules of the simulation: clocks, ordering keys, random streams, metrics and the digest.
 * Both executors build on it. It schedules nothing.
 */
@NullMarked
package dev.nudge.run;

import org.jspecify.annotations.NullMarked;
