/** The model as its scenario described it, checked and numbered. It knows nothing of running. */
@NullMarked
package dev.nudge.engine.spec;

import org.jspecify.annotations.NullMarked;
