/** The shape of a fabric: fat trees, their files, their failed links and their routes. Times are in picoseconds. */
@NullMarked
package dev.nudge.models.fabric.topology;

import org.jspecify.annotations.NullMarked;
