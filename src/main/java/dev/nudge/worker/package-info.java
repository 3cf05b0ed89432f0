/** The parallel executor: workers that run partitions under a protocol, and the tuner that decides how many. */
@NullMarked
package dev.nudge.worker;

import org.jspecify.annotations.NullMarked;
