/**
 * What activities compete for, and its statistics. Requests are served at the moments when SimPy serves them, so that ties
 * fall the same way.
 */
@NullMarked
package dev.nudge.engine.activity.resource;

import org.jspecify.annotations.NullMarked;
