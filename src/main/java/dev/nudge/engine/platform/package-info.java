/**
 * Threads, cores and the virtual-thread scheduler. The only package with reflection into the JDK and native calls. It
 * knows nothing of simulation.
 */
@NullMarked
package dev.nudge.engine.platform;

import org.jspecify.annotations.NullMarked;
