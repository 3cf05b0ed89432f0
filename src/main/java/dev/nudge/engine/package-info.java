/** Takes a scenario to its result: builds the model, picks the executor, runs the phases and gathers what they left. */
@NullMarked
package dev.nudge.engine;

import org.jspecify.annotations.NullMarked;
