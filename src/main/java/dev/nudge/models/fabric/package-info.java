/**
 * Packet-level fabrics as scenarios. {@code topology} has their shape, {@code control} the bundled algorithms,
 * {@code network} the switches and hosts, and {@code traffic} the flows. This package reads the parameters, puts those
 * together and gathers the results.
 */
@NullMarked
package dev.nudge.models.fabric;

import org.jspecify.annotations.NullMarked;
