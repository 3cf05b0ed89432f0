/**
 * Plain networks: one class of customers, and unlimited first-come, first-served queues. A customer's whole visit is
 * known on arrival, which makes them fast and gives them much lookahead. Their digests must never change.
 */
@NullMarked
package dev.nudge.models.queueing.fifo;

import org.jspecify.annotations.NullMarked;
