/** Observers that explain a model: its critical path, and its trace. Each watches a run of its own, on one worker. */
@NullMarked
package dev.nudge.tools.trace;

import org.jspecify.annotations.NullMarked;
