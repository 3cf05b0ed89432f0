/** The model as its scenario described it, checked and numbered. It depends on the API alone. */
@NullMarked
package dev.nudge.blueprint;

import org.jspecify.annotations.NullMarked;
