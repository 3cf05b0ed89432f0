/** YAML and JSON as trees of values that know their lines, and changes to them by path. It knows nothing of queues. */
@NullMarked
package dev.nudge.models.queueing.document;

import org.jspecify.annotations.NullMarked;
