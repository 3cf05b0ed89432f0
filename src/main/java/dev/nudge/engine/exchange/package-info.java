/**
 * All that crosses cores while workers run: message rings, poke slots, flush barriers, sleep and wake. It is the only
 * package with fences, and each ordered access names the one that it pairs with. Nothing here takes a lock.
 */
@NullMarked
package dev.nudge.engine.exchange;

import org.jspecify.annotations.NullMarked;
