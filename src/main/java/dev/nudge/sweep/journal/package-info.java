/** The files to which finished runs are appended, so that a stopped sweep can resume. */
@NullMarked
package dev.nudge.sweep.journal;

import org.jspecify.annotations.NullMarked;
