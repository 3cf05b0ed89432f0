/** Reads the graphs that {@link dev.nudge.Topology} builds from: edge lists and GraphML. */
@NullMarked
package dev.nudge.graph;

import org.jspecify.annotations.NullMarked;
