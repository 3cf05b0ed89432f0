/** What is built on runs: verification, traces, reports and the published experiments. */
@NullMarked
package dev.nudge.tools;

import org.jspecify.annotations.NullMarked;
