/** Queueing networks from YAML or JSON: text becomes nodes, nodes become a checked {@code NetworkFile}, and stations run it. */
@NullMarked
package dev.nudge.models.queueing;

import org.jspecify.annotations.NullMarked;
