/** The metrics and outputs that both kinds of network have in common. */
@NullMarked
package dev.nudge.models.queueing.measure;

import org.jspecify.annotations.NullMarked;
