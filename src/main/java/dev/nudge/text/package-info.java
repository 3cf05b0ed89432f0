/** Text as people type it and save it: numbers, misspelt names, encodings, rows. It depends on the API alone. */
@NullMarked
package dev.nudge.text;

import org.jspecify.annotations.NullMarked;
