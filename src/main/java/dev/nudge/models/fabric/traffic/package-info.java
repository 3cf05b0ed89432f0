/** Lists of flows that start at set times or on triggers: htsim's connection matrices, and the built-in patterns. */
@NullMarked
package dev.nudge.models.fabric.traffic;

import org.jspecify.annotations.NullMarked;
