/**
 * Finds bugs in distributed protocols. A {@link dev.nudge.explore.ClusterScenario} describes nodes, the faults that they
 * claim to survive, and checks. An {@link dev.nudge.explore.Exploration} runs it many times under random faults, and
 * shrinks the first run that violates a check to a counterexample that can be replayed.
 */
@NullMarked
package dev.nudge.explore;

import org.jspecify.annotations.NullMarked;
