/**
 * One run of a cluster, on one thread: the event loop, the network, the faults' effects and the checks. A run is far too
 * small to share between cores, and its checks read all nodes at one instant, so it does not use the parallel engine.
 */
@NullMarked
package dev.nudge.tools.explore.run;

import org.jspecify.annotations.NullMarked;
