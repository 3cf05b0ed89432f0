/** Runs a model many ways and compares what each PE did with the reference executor, to find what depends on timing. */
@NullMarked
package dev.nudge.tools.verify;

import org.jspecify.annotations.NullMarked;
