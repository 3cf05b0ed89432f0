/** What a node's code sees of a run: its machine, its waits, its disk, and the adapters for the JDK's interfaces. */
@NullMarked
package dev.nudge.tools.explore.node;

import org.jspecify.annotations.NullMarked;
