/**
 * What to implement to try a congestion control or a load balancer of your own on the bundled packet-level fabric. Times
 * are in picoseconds, and sizes are in bytes on the wire, headers included.
 */
@NullMarked
package dev.nudge.fabric;

import org.jspecify.annotations.NullMarked;
