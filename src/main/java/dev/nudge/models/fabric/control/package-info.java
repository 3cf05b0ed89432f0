/** The bundled congestion controls and balancers. They see only what a user's own class would. */
@NullMarked
package dev.nudge.models.fabric.control;

import org.jspecify.annotations.NullMarked;
