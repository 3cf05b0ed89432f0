/**
 * Queueing networks from YAML or JSON. Text becomes a tree ({@code document}), the tree becomes checked records ({@code
 * spec}, with {@code time} and {@code csv}), and stations run those: {@code fifo} for a plain network, else {@code general}.
 */
@NullMarked
package dev.nudge.models.queueing;

import org.jspecify.annotations.NullMarked;
