/** Models of the kinds that users write, on generated data, each with a plain program to compare it with. */
@NullMarked
package dev.nudge.perf.workloads;

import org.jspecify.annotations.NullMarked;
