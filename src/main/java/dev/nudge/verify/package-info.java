/** Runs a model many ways and compares what each PE did with the reference executor, to find what depends on timing. */
@NullMarked
package dev.nudge.verify;

import org.jspecify.annotations.NullMarked;
