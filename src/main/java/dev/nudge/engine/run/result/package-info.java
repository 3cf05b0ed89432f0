/** What a run reports: its result, and the counters of its synchronisation. */
@NullMarked
package dev.nudge.engine.run.result;

import org.jspecify.annotations.NullMarked;
