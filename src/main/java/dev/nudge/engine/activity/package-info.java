/**
 * The activities of one PE: their agenda, their threads, and what they wait for. Both executors share it, and it reaches
 * the PE only through a {@link dev.nudge.engine.activity.Host}.
 */
@NullMarked
package dev.nudge.engine.activity;

import org.jspecify.annotations.NullMarked;
