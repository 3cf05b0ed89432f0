/**
 * One partition on one thread: it routes its PEs' events, and chooses what runs next. It is told how far each channel is safe
 * and says how early it might send. It knows nothing of protocols, and has no fence or atomic.
 */
@NullMarked
package dev.nudge.engine.kernel;

import org.jspecify.annotations.NullMarked;
