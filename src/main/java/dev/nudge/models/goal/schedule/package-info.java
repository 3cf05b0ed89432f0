/**
 * Reads GOAL text and LogGOPSim's binary form into a {@code Schedule}, which knows nothing of timing, so that any network
 * model can replay it. Its public types serve the bundled models, and are not part of the API.
 */
@NullMarked
package dev.nudge.models.goal.schedule;

import org.jspecify.annotations.NullMarked;
