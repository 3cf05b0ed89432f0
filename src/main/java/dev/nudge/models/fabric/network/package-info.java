/**
 * The running fabric: switches and hosts as one group of handlers, and the transport between hosts. A tick is a
 * picosecond. A packet costs one event at each device that it reaches, and few timers.
 */
@NullMarked
package dev.nudge.models.fabric.network;

import org.jspecify.annotations.NullMarked;
