/** Decides which faults and client operations a run has: drawn at random in a search, or read from a script in a replay. */
@NullMarked
package dev.nudge.tools.explore.fault;

import org.jspecify.annotations.NullMarked;
