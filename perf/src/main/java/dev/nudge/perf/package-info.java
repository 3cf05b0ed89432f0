/** Benchmarks: whole runs beside a yardstick and peers, JMH for the parts, and latency percentiles. */
@NullMarked
package dev.nudge.perf;

import org.jspecify.annotations.NullMarked;
