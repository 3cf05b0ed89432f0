/** The stations of any network that is not plain, grouped into one PE wherever they must see each other's state. */
@NullMarked
package dev.nudge.models.queueing.general;

import org.jspecify.annotations.NullMarked;
