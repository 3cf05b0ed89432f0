/**
 * The synchronisation protocols, a small class each. All answer one question: up to what time is a partition safe? None
 * has to ensure progress, since a flush moves on any that stalls.
 */
@NullMarked
package dev.nudge.engine.protocol;

import org.jspecify.annotations.NullMarked;
