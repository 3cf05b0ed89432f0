/**
 * Everything a user imports: describe a model in a {@link dev.nudge.Scenario}, run it with {@link
 * dev.nudge.Simulation}, read the {@link dev.nudge.Result}. No other package is API.
 *
 * <p>Users implement {@link dev.nudge.Scenario}, {@link dev.nudge.Body} and {@link dev.nudge.Handler}. Nudge
 * implements the other interfaces and may add methods to them.
 */
@NullMarked
package dev.nudge;

import org.jspecify.annotations.NullMarked;
