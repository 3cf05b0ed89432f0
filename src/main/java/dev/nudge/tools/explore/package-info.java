/** The search for a violation: many runs side by side, then shrinking, and the story and the file of what was found. */
@NullMarked
package dev.nudge.tools.explore;

import org.jspecify.annotations.NullMarked;
