/** The bundled models. They use the public API alone, as a user's own would. */
@NullMarked
package dev.nudge.models;

import org.jspecify.annotations.NullMarked;
