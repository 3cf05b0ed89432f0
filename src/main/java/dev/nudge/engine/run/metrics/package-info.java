/** Counters, levels and histograms, summed per worker so that they merge to the same bits in any order. */
@NullMarked
package dev.nudge.engine.run.metrics;

import org.jspecify.annotations.NullMarked;
