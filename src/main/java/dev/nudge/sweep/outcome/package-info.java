/** What a sweep keeps of each run, and the statistics over the runs of one point. */
@NullMarked
package dev.nudge.sweep.outcome;

import org.jspecify.annotations.NullMarked;
