/** The papers' experiments, repeated on the real engine through the public API. */
@NullMarked
package dev.nudge.tools.studies;

import org.jspecify.annotations.NullMarked;
